package rest

import (
	"cmp"
	"encoding/json"
	"reflect"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type (
	nullableTime    struct{}
	nullableString  struct{}
	nullableInteger struct{}
	nullableNumber  struct{}
)

func (nullableTime) Schema(huma.Registry) *huma.Schema {
	return &huma.Schema{Type: huma.TypeString, Format: "date-time", Nullable: true}
}

func (nullableString) Schema(huma.Registry) *huma.Schema {
	return &huma.Schema{Type: huma.TypeString, Nullable: true}
}

func (nullableInteger) Schema(huma.Registry) *huma.Schema {
	return &huma.Schema{Type: huma.TypeInteger, Nullable: true}
}

func (nullableNumber) Schema(huma.Registry) *huma.Schema {
	return &huma.Schema{Type: huma.TypeNumber, Nullable: true}
}

// describeOurTypes tells huma the JSON form of types that have their own. The
// domain cannot, since it does not know huma.
func describeOurTypes(registry huma.Registry) {
	alias[contracts.Time, nullableTime](registry)
	alias[contracts.NullString, nullableString](registry)
	alias[contracts.Opt[string], nullableString](registry)
	alias[contracts.Opt[*int], nullableInteger](registry)
	alias[contracts.Opt[*contracts.Validation], contracts.Validation](registry)
	alias[contracts.Opt[*contracts.CollectionAdmin], contracts.CollectionAdmin](registry)
	alias[contracts.Opt[*float64], nullableNumber](registry)
	alias[OptionalInt, int](registry)
	alias[OptionalBool, bool](registry)
}

// schemaName keeps the short names of the plugin SDK apart from ours.
func schemaName(t reflect.Type, hint string) string {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	name := huma.DefaultSchemaNamer(t, hint)
	if t.PkgPath() == reflect.TypeFor[plugin.Plugin]().PkgPath() {
		return "Plugin" + name
	}
	return name
}

func alias[T, As any](registry huma.Registry) {
	registry.RegisterTypeAlias(reflect.TypeFor[T](), reflect.TypeFor[As]())
}

// Document renders the OpenAPI document. Call it once every route is added, on a table that Describes.
func (a *API) Document() ([]byte, error) {
	document := a.huma.OpenAPI()
	refusal := &huma.Response{
		Description: "A refusal, or an error of the server.",
		Content:     map[string]*huma.MediaType{echo.MIMEApplicationJSON: {Schema: a.schemaOf(reflect.TypeFor[Failure]())}},
	}
	for _, path := range document.Paths {
		for _, operation := range []*huma.Operation{path.Get, path.Post, path.Put, path.Patch, path.Delete} {
			if operation != nil {
				operation.Responses["default"], operation.RequestBody = refusal, cmp.Or(a.streams[operation.OperationID], operation.RequestBody)
			}
		}
	}
	registry := document.Components.Schemas
	for name, schema := range registry.Map() {
		markNullObjects(schema, registry.TypeFromRef("#/components/schemas/"+name))
	}
	return json.Marshal(document)
}

// markNullObjects says that a pointer to a struct, when always sent, may be null. huma cannot.
func markNullObjects(schema *huma.Schema, t reflect.Type) {
	for _, field := range reflect.VisibleFields(t) {
		name := field.Tag.Get("json")
		if property := schema.Properties[name]; field.Type.Kind() == reflect.Pointer && !strings.Contains(name, ",") && property != nil && property.Ref != "" {
			schema.Properties[name] = &huma.Schema{Description: property.Description, AnyOf: []*huma.Schema{{Ref: property.Ref}, {Type: "null"}}}
		}
	}
}
