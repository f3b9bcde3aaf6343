package rest

import (
	"context"
	"encoding/json"
	"reflect"

	"github.com/danielgtaylor/huma/v2"
	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Either adds a route that is public or for staff by what its path names in a site, which find looks up.
// A public one takes calls from pages of any origin. One for staff needs the CSRF header even for GET, since nothing says that it only reads.
func Either[I, T any](
	g Group, route Route,
	find func(ctx context.Context, site contracts.SiteRef, param func(string) string) (target T, public bool, err error),
	handle func(context.Context, *Call, T) (func(*echo.Response), error),
) {
	const targetKey = "target"
	route.operation.Security = []map[string][]string{{}, {tokenScheme: {}}, {sessionScheme: {}}}
	route.operation.Responses = map[string]*huma.Response{"200": {Description: "OK", Content: map[string]*huma.MediaType{
		echo.MIMEApplicationJSON: {Schema: g.api.schemaOf(reflect.TypeFor[Envelope[json.RawMessage]]())}, "*/*": {Schema: binary()},
	}}}
	admits := func(c echo.Context, call *Call) error {
		var target T
		public, err := false, g.api.findSite(c, call)
		if err == nil {
			target, public, err = find(c.Request().Context(), call.Site, c.Param)
		}
		if header := c.Response().Header(); public && header.Get(echo.HeaderAccessControlAllowOrigin) == "" {
			header.Set(echo.HeaderAccessControlAllowOrigin, "*")
		}
		if c.Set(targetKey, target); public || err != nil && call.Actor == nil {
			return err
		}
		if refusal := g.api.staffGate(c, call); refusal != nil {
			return refusal
		}
		if err == nil && !isDeliberate(c.Request(), call) {
			return contracts.CSRFRejected.Errorf("This route needs a bearer token, or the header X-Pilcrow-Request: 1.")
		}
		// Staff get the site of their credentials, whichever they name.
		if call.Site.ID != call.Actor.SiteID {
			call.Site = contracts.SiteRef{ID: call.Actor.SiteID, Suspended: call.Actor.SiteSuspended}
			target, _, err = find(c.Request().Context(), call.Site, c.Param)
			c.Set(targetKey, target)
		}
		return err
	}
	register(g, route.ofASite(), admits, func(ctx context.Context, call *Call, _ *I) (*huma.StreamResponse, error) {
		return streamed(handle(ctx, call, call.echo.Get(targetKey).(T)))
	})
}

// TakesJSONOrForm describes an optional body that the route reads through Call.JSONOrForm.
func (r Route) TakesJSONOrForm() Route {
	r.stream = &huma.RequestBody{Content: map[string]*huma.MediaType{
		echo.MIMEApplicationJSON: {Schema: &huma.Schema{}}, echo.MIMEApplicationForm: {Schema: &huma.Schema{Type: huma.TypeObject}},
	}}
	return r
}
