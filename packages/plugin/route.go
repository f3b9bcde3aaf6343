package plugin

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"reflect"
	"time"

	"github.com/google/jsonschema-go/jsonschema"
)

// Route answers at /api/plugins/ID/NAME. Make one with Get, Post or Handle.
type Route struct {
	// Name may have slashes.
	Name string `json:"name"`
	// Methods is empty for any. Routes with different methods may share a name.
	Methods []string `json:"methods,omitempty"`
	// Public routes need no sign-in, take calls from pages of any origin, and learn of no user.
	Public bool `json:"public,omitempty"`
	// Permission is what a caller of a private route needs, such as content:edit_any. It is plugins:manage unless given.
	Permission string `json:"permission,omitempty"`
	// PerMinute is how often one address or account may call: unless given, 120 if the route is public and 1200 if not.
	PerMinute int `json:"perMinute,omitempty"`
	// CacheControl is that header, for a public route's successful GET.
	CacheControl string `json:"cacheControl,omitempty"`
	// Timeout is MaxTimeout unless given.
	Timeout time.Duration `json:"timeout,omitempty"`
	// Input is a JSON Schema with no $ref. The route does not run for input that breaks it.
	Input json.RawMessage `json:"input,omitempty"`

	// Run answers the data of the envelope. A route has Serve instead if it answers something else.
	Run   func(ctx *Context, request Request) (json.RawMessage, error) `json:"-"`
	Serve func(ctx *Context, request Request) (Response, error)        `json:"-"`
}

// Request is a call of a route.
type Request struct {
	Method string
	URL    string
	// Input is the body as JSON. Without one it is the query, and with a Form that too.
	Input json.RawMessage
	// Form is nil unless the body came from an HTML form.
	Form url.Values
	// Body is the bytes as they came, for checking a signature.
	Body []byte
	// User is nil on a public route.
	User *User
	Visitor
}

// Visitor is whoever sent a request.
type Visitor struct {
	IP string
	// Header has neither cookies nor Authorization.
	Header http.Header
	// Proxied says that the request came from a trusted proxy. Otherwise anybody may have written any header.
	Proxied bool
}

// Get is Handle for a route that reads, whose input is its query.
func Get[In, Out any](name string, handler func(*Context, Request, In) (Out, error)) Route {
	return Handle(http.MethodGet, name, handler)
}

// Post is Handle for a route whose input is its body.
func Post[In, Out any](name string, handler func(*Context, Request, In) (Out, error)) Route {
	return Handle(http.MethodPost, name, handler)
}

// Handle makes a private route. Its input must have the shape of In, whose fields are required unless they are
// omitempty. If In has a method Validate() error, what that returns is shown to the caller.
// An Out that is a Response is sent as it is. It panics for an In that JSON Schema cannot describe.
func Handle[In, Out any](method, name string, handler func(*Context, Request, In) (Out, error)) Route {
	answer := func(ctx *Context, request Request) (none Out, _ error) {
		var input In
		err := json.Unmarshal(request.Input, &input)
		if checked, can := any(&input).(interface{ Validate() error }); can && err == nil {
			err = checked.Validate()
		}
		if err != nil {
			return none, Invalid("%v", err)
		}
		return handler(ctx, request, input)
	}
	route := Route{Name: name, Methods: []string{method}, Input: schemaOf[In]()}
	if route.Serve, _ = any(answer).(func(*Context, Request) (Response, error)); route.Serve != nil {
		return route
	}
	route.Run = func(ctx *Context, request Request) (json.RawMessage, error) {
		output, err := answer(ctx, request)
		if err != nil {
			return nil, err
		}
		return Encode(output)
	}
	return route
}

// AsPublic returns the route, open to anybody.
func (r Route) AsPublic() Route {
	r.Public = true
	return r
}

// WithPermission returns the route, open to members who have a permission.
func (r Route) WithPermission(permission string) Route {
	r.Permission = permission
	return r
}

// WithRate returns the route with another rate limit.
func (r Route) WithRate(perMinute int) Route {
	r.PerMinute = perMinute
	return r
}

// WithCache returns the route with a Cache-Control.
func (r Route) WithCache(control string) Route {
	r.CacheControl = control
	return r
}

func schemaOf[In any]() json.RawMessage {
	schema, err := jsonschema.For[In](&jsonschema.ForOptions{TypeSchemas: anyJSON()})
	if err != nil {
		panic(fmt.Errorf("a route's input: %w", err))
	}
	// Links gain parameters on their way, and providers add fields to what they send.
	schema.AdditionalProperties = nil
	encoded, _ := json.Marshal(schema) // an inferred schema always encodes
	return encoded
}

func anyJSON() map[reflect.Type]*jsonschema.Schema {
	return map[reflect.Type]*jsonschema.Schema{reflect.TypeFor[json.RawMessage](): {}}
}
