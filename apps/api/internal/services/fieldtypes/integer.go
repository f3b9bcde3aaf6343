package fieldtypes

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func integerType() Type {
	t := numberType()
	t.Name, t.Storage, t.parse = "integer", contracts.StoreInteger, parseInteger
	return t
}

// parseInteger works on the digits, because a float would round those past 2^53.
// 3.0 and 3e2 are whole numbers too.
func parseInteger(v value) json.RawMessage {
	approximate, ok := decode[float64](v, "a whole number")
	if !ok {
		return nil
	}
	digits, exponent := significand(string(v.raw))
	if digits == "" {
		digits, exponent = "0", 0
	}
	if exponent < 0 {
		return v.refuse(contracts.IssueInvalidType, "must be a whole number")
	}
	written := digits + strings.Repeat("0", exponent)
	if approximate < 0 {
		written = "-" + written
	}
	if _, err := strconv.ParseInt(written, 10, 64); err != nil {
		return v.refuse(contracts.IssueTooBig, "must fit in 64 bits")
	}
	v.checkRange(approximate)
	return json.RawMessage(written)
}
