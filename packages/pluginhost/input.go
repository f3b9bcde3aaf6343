package pluginhost

import (
	"encoding/json"
	"net/url"
	"slices"

	"github.com/google/jsonschema-go/jsonschema"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// inputOf turns a request's query, and then its form, into an object. A value is text, and a repeated one a list, unless the schema says otherwise.
func inputOf(request plugin.Request, schema *jsonschema.Schema) json.RawMessage {
	input := map[string]any{}
	var query url.Values
	if parsed, err := url.Parse(request.URL); err == nil {
		query = parsed.Query()
	}
	for _, all := range []url.Values{query, request.Form} {
		for name, values := range all {
			if value, given := valueOf(values, schema.Properties[name]); given {
				input[name] = value
			}
		}
	}
	encoded, _ := plugin.Encode(input) // it holds only text and valid JSON
	return encoded
}

func valueOf(values []string, wanted *jsonschema.Schema) (value any, given bool) {
	if isOf(wanted, "array") {
		wanted = wanted.Items
	} else if len(values) == 1 {
		// A form sends its empty fields too.
		return typed(values[0], wanted), values[0] != "" || !isLiteral(wanted)
	}
	list := make([]any, len(values))
	for i, value := range values {
		list[i] = typed(value, wanted)
	}
	return list, true
}

func typed(text string, wanted *jsonschema.Schema) any {
	switch {
	case text == "on" && isOf(wanted, "boolean"): // a ticked box
		return true
	case isLiteral(wanted) && json.Valid([]byte(text)):
		return json.RawMessage(text)
	default:
		return text
	}
}

func isLiteral(schema *jsonschema.Schema) bool {
	return isOf(schema, "integer") || isOf(schema, "number") || isOf(schema, "boolean")
}

func isOf(schema *jsonschema.Schema, kind string) bool {
	return schema != nil && (schema.Type == kind || slices.Contains(schema.Types, kind))
}
