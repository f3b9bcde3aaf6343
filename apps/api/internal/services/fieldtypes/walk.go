package fieldtypes

import (
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/packages/jsonedit"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Visitor sees a value with the field that it belongs to, and returns what is to stand in its place.
type Visitor func(f contracts.FieldOptions, path string, raw json.RawMessage) json.RawMessage

// Walk visits a checked value or, where it is made of sub-fields, each of those.
func Walk(f contracts.FieldOptions, path string, raw json.RawMessage, visit Visitor) json.RawMessage {
	if contracts.NoValue(raw) {
		return raw
	}
	subFieldsOf := Of(f).subFields
	if subFieldsOf == nil {
		return visit(f, path, raw)
	}
	return jsonedit.Each(raw, func(index string, row json.RawMessage) json.RawMessage {
		subFields := subFieldsOf(f.Rules(), row)
		return jsonedit.Each(row, func(slug string, part json.RawMessage) json.RawMessage {
			if sub, known := subFields[slug]; known {
				return Walk(sub, path+"."+index+"."+slug, part, visit)
			}
			return part
		})
	})
}
