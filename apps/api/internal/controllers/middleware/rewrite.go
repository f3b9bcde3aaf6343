package middleware

import (
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// emDashPaths maps EmDash's paths onto ours, the most specific first. There is no second set of routes.
var emDashPaths = [][2]string{
	{"/_emdash/api/admin/api-tokens", "/api/tokens"},
	{"/_emdash/api/admin/users", "/api/users"},
	{"/_emdash/api/admin/allowed-domains", "/api/allowed-domains"},
	{"/_emdash/.well-known/auth", "/.well-known/auth"},
	{"/.well-known/oauth-protected-resource/_emdash/api/mcp", "/.well-known/oauth-protected-resource"},
	{"/_emdash/api/media/upload-url", "/api/uploads"},
	{"/_emdash/api/health", "/healthz"},
	{"/_emdash/api/openapi.json", "/openapi.json"},
	{"/_emdash/api", "/api"},
}

// Head answers HEAD as GET. net/http still sees the first request, and drops the body.
func Head(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if c.Request().Method != http.MethodHead {
			return next(c)
		}
		get := c.Request().WithContext(rest.AsHead(c.Request().Context()))
		get.Method = http.MethodGet
		c.Echo().ServeHTTP(c.Response().Writer, get)
		return nil
	}
}

// Rewrite gives a request the path that the router knows: ours for EmDash's, and with no trailing slash.
func Rewrite(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		target := c.Request().URL
		target.Path, target.RawPath = ourPath(target.Path), ourPath(target.RawPath)
		return next(c)
	}
}

func ourPath(path string) string {
	for _, pair := range emDashPaths {
		if tail, ok := strings.CutPrefix(path, pair[0]); ok && (tail == "" || tail[0] == '/') {
			path = pair[1] + tail
			break
		}
	}
	if isAPI(path) || isSignInPage(path) {
		return strings.TrimSuffix(path, "/")
	}
	return path
}

func isAPI(path string) bool { return strings.HasPrefix(path, "/api/") }

func isHealthCheck(path string) bool { return path == "/healthz" || path == "/readyz" }

func isSignInPage(path string) bool { return path == "/auth" || strings.HasPrefix(path, "/auth/") }

func isDelivery(path string) bool {
	return strings.HasPrefix(path, "/api/public/") || strings.HasPrefix(path, contracts.MediaFilePath)
}
