// Package systemapi serves what a server says of itself: its health, its capabilities and its API documents.
package systemapi

import (
	"context"
	"net/http"
	"sync"

	"github.com/labstack/echo/v4"
	echoswagger "github.com/swaggo/echo-swagger"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/readiness"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Health says that the process is up.
type Health struct {
	Status  string `json:"status"`
	Product string `json:"product"`
	Version string `json:"version"`
}

// Register adds the routes.
func Register(api *rest.API, version string, capabilities contracts.Capabilities, ready *readiness.Service) {
	g := api.Group("System", "The server itself.")
	up := Health{Status: "ok", Product: "pilcrow", Version: version}
	rest.Open(g, rest.On("GET /healthz", "getHealth", "Check that the process is up, without touching the database").Unqueued(),
		func(context.Context, *rest.None) (Health, error) { return up, nil })
	rest.Open(g, rest.On("GET /readyz", "getReadiness", "Check that this node should get requests: 503 while it drains, or cannot reach the database").Unqueued(),
		func(context.Context, *rest.None) (Health, error) { return up, ready.Check() })
	rest.Open(g, rest.On("GET /api/capabilities", "getCapabilities", "List the optional features; one that is absent is off"),
		func(context.Context, *rest.None) (contracts.Capabilities, error) { return capabilities, nil })
}

// RegisterDocs serves the OpenAPI document, and Swagger UI from files inside the binary.
func RegisterDocs(e *echo.Echo, describe func() ([]byte, error)) {
	document := sync.OnceValues(describe)
	e.GET("/openapi.json", func(c echo.Context) error {
		body, err := document()
		if err != nil {
			return err
		}
		return c.JSONBlob(http.StatusOK, body)
	})

	toDocs := func(c echo.Context) error { return c.Redirect(http.StatusFound, "/docs/index.html") }
	e.GET("/docs", toDocs)
	e.GET("/docs/*", echoswagger.EchoWrapHandler(func(config *echoswagger.Config) { config.URLs = []string{"/openapi.json"} }),
		func(next echo.HandlerFunc) echo.HandlerFunc {
			return func(c echo.Context) error {
				// People paste tokens into this page, so it may talk to this server alone.
				c.Response().Header().Set(echo.HeaderContentSecurityPolicy, "default-src 'self' 'unsafe-inline' data:; frame-ancestors 'none'")
				return next(c)
			}
		})
}
