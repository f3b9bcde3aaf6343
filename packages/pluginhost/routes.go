package pluginhost

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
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

// CallRoute checks a request's input and runs its route. Without Input, that is made from its query and its form.
func (s *Session) CallRoute(ctx context.Context, route plugin.Route, request plugin.Request) (plugin.Response, error) {
	schema, err := s.schemaOf(route)
	if err != nil {
		return plugin.Response{}, err
	}
	if len(request.Input) == 0 {
		request.Input = inputOf(request, schema.Schema())
	}
	return call(ctx, s, maxCallsForRoute, cmp.Or(route.Timeout, plugin.MaxTimeout), func(ctx *plugin.Context) (plugin.Response, error) {
		var input any
		err := json.Unmarshal(request.Input, &input)
		if err = cmp.Or(err, schema.Validate(input)); err != nil {
			return plugin.Response{}, plugin.Invalid("The input is not valid: %.500s", faultOf(err))
		}
		if route.Serve != nil {
			return checkResponse(route.Serve(ctx, request))
		}
		data, err := checkResult(route.Run(ctx, request))
		if err != nil {
			return plugin.Response{}, err
		}
		return plugin.JSON(data)
	})
}

// faultOf keeps the last step of the validator's trail, as a path such as events.seconds.
func faultOf(err error) string {
	place, fault := "", err.Error()
	for strings.HasPrefix(fault, "validating ") {
		place, fault, _ = strings.Cut(strings.TrimPrefix(fault, "validating "), ": ")
	}
	if !strings.HasPrefix(place, "/") {
		return fault
	}
	return strings.TrimPrefix(strings.NewReplacer("/properties/", ".", "/items", "").Replace(place), ".") + ": " + fault
}

func checkResponse(response plugin.Response, err error) (plugin.Response, error) {
	switch {
	case err != nil:
		return plugin.Response{}, err
	case len(response.Body) > maxResponseBytes:
		return plugin.Response{}, fmt.Errorf("its answer must be at most %d MB", maxResponseBytes>>20)
	case response.Status != 0 && (response.Status < 200 || response.Status > 599):
		return plugin.Response{}, fmt.Errorf("its answer has the status %d", response.Status)
	default:
		return response, nil
	}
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
