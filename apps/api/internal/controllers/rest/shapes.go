package rest

import (
	"encoding/json"
	"errors"
	"reflect"
	"slices"

	"github.com/danielgtaylor/huma/v2"
	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"

	"github.com/pilcrow-cms/pilcrow/packages/jsonedit"
	"github.com/pilcrow-cms/pilcrow/packages/jsonguard"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Shape describes and checks JSON that is no route's body, by the tags and with the refusals that bodies have.
// Unlike a body, it may have no unknown key.
type Shape struct {
	registry huma.Registry
	schema   *huma.Schema
}

// ShapeOf returns the shape of a struct.
func ShapeOf(t reflect.Type) Shape {
	registry := huma.NewMapRegistry("#/", func(t reflect.Type, _ string) string { return t.String() })
	describeOurTypes(registry)
	return Shape{registry, registry.Schema(t, true, "")}
}

// JSONSchema has no references, which not every reader follows.
func (s Shape) JSONSchema() json.RawMessage {
	text, _ := json.Marshal(s.schema) // huma made it
	return s.inline(text, nil)
}

func (s Shape) inline(schema json.RawMessage, within []string) json.RawMessage {
	if ref := gjson.GetBytes(schema, "$ref").Str; slices.Contains(within, ref) {
		return json.RawMessage(`{"type":"object"}`)
	} else if ref != "" {
		description := gjson.GetBytes(schema, "description").Str
		schema, _ = json.Marshal(s.registry.SchemaFromRef(ref))
		if within = append(slices.Clip(within), ref); description != "" {
			schema, _ = sjson.SetBytes(schema, "description", description)
		}
	}
	return jsonedit.Each(schema, func(_ string, part json.RawMessage) json.RawMessage { return s.inline(part, within) })
}

// Decode checks text and reads it into target.
func (s Shape) Decode(text []byte, target any) error {
	text, err := cleanJSON(text)
	if err != nil {
		return err
	}
	var value any
	if err := jsonguard.Unmarshal(text, &value); err != nil {
		return refusalOfJSON(err)
	}
	var result huma.ValidateResult
	path := huma.NewPathBuffer(nil, 0)
	path.Push("body")
	huma.Validate(s.registry, s.schema, path, huma.ModeWriteToServer, value, &result)
	var issues contracts.Issues
	for _, err := range result.Errors {
		if detail, ok := errors.AsType[*huma.ErrorDetail](err); ok {
			addIssue(&issues, detail)
		}
	}
	if len(issues) > 0 {
		return issues.Err()
	}
	if err := jsonguard.Unmarshal(text, target); err != nil {
		return refusalOfJSON(err)
	}
	return nil
}
