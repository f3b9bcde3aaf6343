package rest

import (
	"context"
	"net/http"

	"github.com/danielgtaylor/huma/v2"
	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Agents adds a route that takes a token and no cookie, and speaks a protocol of its own. handle gets the body within our limit of size.
func Agents(g Group, route Route, handle func(ctx context.Context, body []byte) (http.HandlerFunc, error)) {
	route = route.taking(echo.MIMEApplicationJSON, &huma.Schema{Type: huma.TypeObject})
	route.operation.Security = []map[string][]string{{tokenScheme: {}}}
	register(g, route, g.api.tokenGate, func(ctx context.Context, call *Call, _ *None) (*huma.StreamResponse, error) {
		body, err := readBody(call.Request(), contracts.MaxBodyBytes)
		if err != nil {
			return nil, err
		}
		serve, err := handle(ctx, body)
		return streamed(func(w *echo.Response) { serve(w, call.Request()) }, err)
	})
}

// tokenGate asks for no CSRF header first, since a client learns how to sign in from the 401.
func (a *API) tokenGate(c echo.Context, call *Call) error {
	if call.Actor != nil && call.Actor.Via == contracts.ViaToken {
		return a.staffGate(c, call)
	}
	if err := a.openGate(c, call); err != nil {
		return err
	}
	return contracts.NotAuthenticated.Errorf("Send a token: Authorization: Bearer TOKEN.")
}
