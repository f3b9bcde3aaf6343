package rest

import (
	"context"
	"net/http"
	"net/url"
	"slices"

	"github.com/danielgtaylor/huma/v2"
	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Socket adds a route that becomes a WebSocket. It looks at no cookie, so handle must check a token of its own.
func Socket[I any](g Group, route Route, handle func(context.Context, *I) (http.HandlerFunc, error)) {
	route.operation.DefaultStatus = http.StatusSwitchingProtocols
	route.operation.Responses = map[string]*huma.Response{"101": {Description: "A WebSocket."}}
	register(g, route.Lasting(), g.api.socketGate, func(ctx context.Context, call *Call, input *I) (*huma.StreamResponse, error) {
		serve, err := handle(ctx, input)
		return streamed(func(w *echo.Response) { serve(w, call.Request()) }, err)
	})
}

// socketGate refuses pages of a foreign origin, which a browser lets open a socket to anywhere.
func (a *API) socketGate(c echo.Context, _ *Call) error {
	origin := c.Request().Header.Get(echo.HeaderOrigin)
	if parsed, err := url.Parse(origin); origin == "" || slices.Contains(a.TrustedOrigins, origin) || err == nil && parsed.Host == c.Request().Host {
		return nil
	}
	return contracts.CSRFRejected.Errorf("Pages of that origin may not open a socket here. PILCROW_CORS_ORIGINS lists those that may.")
}
