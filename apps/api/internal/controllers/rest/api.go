// Package rest is what the controllers share: typed routes that describe
// themselves in OpenAPI, the reply envelope, and the checks on every request.
package rest

import (
	"net/http"
	"reflect"
	"sync"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humaecho"
	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/packages/jsonguard"
)

// huma is configured through its globals, so this happens once for the process.
var configureHuma = sync.OnceFunc(func() {
	huma.NewError = newHumaError
	huma.DefaultArrayNullable = false
})

// Options is what the route table needs.
type Options struct {
	Version string
	// Describes is for a table that makes the document. One that serves does without its replies' schemas, which take time and memory.
	Describes bool
	Sites     Sites
	Limiter   Limiter
	Admission Admission
	Timeouts  Timeouts
	Session   Cookie
	// TrustedOrigins may write without the CSRF header, on routes that need no sign-in.
	TrustedOrigins []string
}

// API is the route table.
type API struct {
	Options
	echo    *echo.Echo
	huma    huma.API
	origins *http.CrossOriginProtection
	// streams is kept from huma, which would read those bodies too, and goes only into the document.
	streams map[string]*huma.RequestBody
}

// NewAPI starts an empty route table on e.
func NewAPI(e *echo.Echo, options Options) *API {
	configureHuma()
	config := huma.DefaultConfig("Pilcrow", options.Version)
	config.Info.Description = "Management routes take a token or a session, which decides the site. Delivery routes, under /api/public, need none."
	config.Components.SecuritySchemes = map[string]*huma.SecurityScheme{
		tokenScheme:   {Type: "http", Scheme: "bearer"},
		sessionScheme: {Type: "apiKey", In: "cookie", Name: options.Session.name, Description: "A write also needs X-Pilcrow-Request: 1."},
	}
	config.OpenAPIPath, config.DocsPath, config.SchemasPath, config.CreateHooks = "", "", "", nil
	config.AllowAdditionalPropertiesByDefault = true // as EmDash's clients expect
	json := huma.Format{Marshal: huma.DefaultJSONFormat.Marshal, Unmarshal: jsonguard.Unmarshal}
	config.Formats = map[string]huma.Format{echo.MIMEApplicationJSON: json}
	config.Components.Schemas = huma.NewMapRegistry("#/components/schemas/", schemaName)
	describeOurTypes(config.Components.Schemas)
	origins := http.NewCrossOriginProtection()
	for _, origin := range options.TrustedOrigins {
		_ = origins.AddTrustedOrigin(origin) // the configuration has checked it
	}
	return &API{Options: options, echo: e, huma: humaecho.NewV4(e, config), origins: origins, streams: map[string]*huma.RequestBody{}}
}

// Group is the routes of one feature.
type Group struct {
	api *API
	tag string
}

// Group starts a section of the document.
func (a *API) Group(name, description string) Group {
	document := a.huma.OpenAPI()
	document.Tags = append(document.Tags, &huma.Tag{Name: name, Description: description})
	return Group{api: a, tag: name}
}

// schemaOf is for a reply.
func (a *API) schemaOf(t reflect.Type) *huma.Schema {
	if !a.Describes {
		return &huma.Schema{}
	}
	return a.huma.OpenAPI().Components.Schemas.Schema(t, true, "")
}
