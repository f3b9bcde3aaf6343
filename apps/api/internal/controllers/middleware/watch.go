package middleware

import (
	"context"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Watcher follows requests, for metrics or traces.
type Watcher interface {
	Request(ctx context.Context, header http.Header) (_ context.Context, done func(contracts.Served))
}

// Watch tells a watcher of each request. It goes after Observe.
func Watch(watcher Watcher) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			started, request := time.Now(), c.Request()
			ctx, done := watcher.Request(request.Context(), request.Header)
			c.SetRequest(request.WithContext(ctx))
			if err := recovering(next, c); err != nil {
				c.Error(err)
			}
			call := rest.CallOf(ctx)
			served := contracts.Served{
				ID: call.ID, SiteID: call.SiteID(), Method: knownMethod(request.Method), Route: c.Path(),
				Status: c.Response().Status, Code: call.Code, Cache: call.Cache, Took: time.Since(started),
			}
			if served.Route == "" && call.Cache != "" && call.Code == "" {
				served.Route = "cache" // which answers before the router runs
			}
			done(served)
			return nil
		}
	}
}

// knownMethod keeps a client from making up labels.
func knownMethod(method string) string {
	switch method {
	case http.MethodGet, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete, http.MethodOptions:
		return method
	default:
		return "OTHER"
	}
}
