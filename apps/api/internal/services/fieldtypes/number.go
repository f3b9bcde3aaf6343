package fieldtypes

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func numberType() Type {
	return Type{
		Name: "number", Storage: contracts.StoreNumber, Kind: "number", Indexable: true, InRepeater: true,
		TypeScript: always("number"), parse: parseNumber,
	}
}

func parseNumber(v value) json.RawMessage {
	number, ok := decode[float64](v, "a number, within ±1.8e308")
	if !ok {
		return nil
	}
	if !keepsDigits(string(v.raw), number) {
		return v.refuse(contracts.IssueInvalidValue, "has more digits than a number field holds; round it, or use an integer or json field")
	}
	v.checkRange(number)
	if number == 0 {
		return json.RawMessage("0") // not -0, which SQLite does not keep
	}
	v.raw, _ = json.Marshal(number) // finite, since it came from JSON
	return v.raw
}

// keepsDigits reports whether every digit written is one that number has, either
// in its shortest spelling or printed to that many places.
func keepsDigits(written string, number float64) bool {
	digits, _ := significand(written)
	shortest, _ := significand(strconv.FormatFloat(number, 'e', -1, 64))
	if digits == shortest {
		return true
	}
	const mostDigitsOfADouble = 17
	rounded, _ := significand(strconv.FormatFloat(number, 'e', min(len(digits), mostDigitsOfADouble)-1, 64))
	return digits == rounded
}

// significand splits a JSON number into digits × 10^exponent, with no zeros at either end of digits.
func significand(number string) (digits string, exponent int) {
	mantissa, power, _ := strings.Cut(strings.ToLower(strings.TrimPrefix(number, "-")), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	stated, _ := strconv.ParseInt(power, 10, 16) // 0 when absent; saturates when absurd
	digits = strings.TrimRight(whole+fraction, "0")
	return strings.TrimLeft(digits, "0"), int(stated) + len(whole) - len(digits)
}

func (v value) checkRange(number float64) {
	if least := v.rules.Min; least != nil && number < *least {
		v.refuse(contracts.IssueTooSmall, "must be at least %v", *least)
	}
	if most := v.rules.Max; most != nil && number > *most {
		v.refuse(contracts.IssueTooBig, "must be at most %v", *most)
	}
}
