package pluginhost

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/google/jsonschema-go/jsonschema"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// Methods lists those that a route can take.
func Methods() []string {
	return []string{http.MethodGet, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete}
}

func takes(route plugin.Route, method string) bool {
	return len(route.Methods) == 0 || slices.Contains(route.Methods, method)
}

// FindRoute finds the route of a name that takes a method.
func FindRoute(p plugin.Plugin, method, name string) (plugin.Route, bool) {
	for _, route := range p.Routes {
		if route.Name == name && takes(route, method) {
			return route, true
		}
	}
	return plugin.Route{}, false
}

const maxSchemaBytes = 64 << 10

// resolve refuses references. Input is checked in the server, where a schema that leads back to itself would overflow the stack.
func resolve(encoded json.RawMessage) (*jsonschema.Resolved, error) {
	var schema jsonschema.Schema
	if len(encoded) > maxSchemaBytes {
		return nil, fmt.Errorf("it must be at most %d KB", maxSchemaBytes>>10)
	}
	if len(encoded) > 0 {
		if err := json.Unmarshal(encoded, &schema); err != nil {
			return nil, err
		}
	}
	// Written again, a keyword has one spelling.
	plain, err := json.Marshal(&schema)
	if err != nil || bytes.Contains(plain, []byte(`"$ref":"`)) || bytes.Contains(plain, []byte(`"$dynamicRef":"`)) {
		return nil, cmp.Or(err, errors.New("it cannot have a $ref; write that part out"))
	}
	return schema.Resolve(nil)
}

// CallRoute checks a request's input and runs its route. Without Input, that is made from the query of its URL.
func (s *Session) CallRoute(ctx context.Context, route plugin.Route, request plugin.Request) (json.RawMessage, error) {
	schema, err := s.schemaOf(route)
	if err != nil {
		return nil, err
	}
	if len(request.Input) == 0 {
		request.Input = inputOf(request.URL, schema.Schema())
	}
	return s.call(ctx, maxCallsForRoute, cmp.Or(route.Timeout, plugin.MaxTimeout), func(ctx *plugin.Context) (json.RawMessage, error) {
		var input any
		err := json.Unmarshal(request.Input, &input)
		if err = cmp.Or(err, schema.Validate(input)); err != nil {
			return nil, plugin.Refuse("The input is not valid: %.500s", strings.TrimPrefix(err.Error(), "validating root: ")).WithCode(http.StatusBadRequest, "VALIDATION_ERROR")
		}
		return route.Run(ctx, request)
	})
}

func (s *Session) schemaOf(route plugin.Route) (*jsonschema.Resolved, error) {
	if known, found := s.schemas.Load(string(route.Input)); found {
		return known.(*jsonschema.Resolved), nil
	}
	schema, err := resolve(route.Input)
	if err == nil {
		s.schemas.Store(string(route.Input), schema)
	}
	return schema, err
}

// inputOf turns a query into an object. A value is text, and a repeated one a list, unless the schema says otherwise.
func inputOf(address string, schema *jsonschema.Schema) json.RawMessage {
	input := map[string]any{}
	if parsed, err := url.Parse(address); err == nil {
		for name, values := range parsed.Query() {
			wanted := schema.Properties[name]
			if isOf(wanted, "array") {
				wanted = wanted.Items
			} else if len(values) == 1 {
				input[name] = typed(values[0], wanted)
				continue
			}
			list := make([]any, len(values))
			for i, value := range values {
				list[i] = typed(value, wanted)
			}
			input[name] = list
		}
	}
	encoded, _ := plugin.Encode(input) // it holds only text and valid JSON
	return encoded
}

func typed(text string, wanted *jsonschema.Schema) any {
	if (isOf(wanted, "integer") || isOf(wanted, "number") || isOf(wanted, "boolean")) && json.Valid([]byte(text)) {
		return json.RawMessage(text)
	}
	return text
}

func isOf(schema *jsonschema.Schema, kind string) bool {
	return schema != nil && (schema.Type == kind || slices.Contains(schema.Types, kind))
}
