package fieldtypes

import (
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func booleanType() Type {
	return Type{
		Name: "boolean", Storage: contracts.StoreBoolean, Kind: "boolean", Indexable: true, InRepeater: true,
		TypeScript: always("boolean"), parse: parseBoolean,
	}
}

// parseBoolean takes 1 and 0 too, because EmDash exports booleans that way.
func parseBoolean(v value) json.RawMessage {
	switch string(v.raw) {
	case "true", "1":
		return json.RawMessage("true")
	case "false", "0":
		return json.RawMessage("false")
	default:
		return v.refuse(contracts.IssueInvalidType, "must be true or false")
	}
}
