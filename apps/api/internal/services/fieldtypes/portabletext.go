package fieldtypes

import (
	"encoding/json"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// portableTextType is rich text. Blocks of any type are kept untouched.
func portableTextType() Type {
	return Type{
		Name: "portableText", Storage: contracts.StoreJSON, Kind: "portableText",
		TypeScript: always("Array<{ _type: string; _key?: string; [key: string]: unknown }>"), parse: parsePortableText,
	}
}

func parsePortableText(v value) json.RawMessage {
	for _, item := range v.items() {
		if item.raw[0] != '{' {
			item.refuse(contracts.IssueInvalidType, "must be an object")
		} else if gjson.GetBytes(item.raw, "_type").Str == "" {
			item.child("_type", nil).refuse(contracts.IssueRequired, "is required, and must be a string")
		}
	}
	return v.asGiven()
}
