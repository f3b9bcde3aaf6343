package middleware

import (
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"
)

// emDashPaths maps EmDash's paths onto ours, the most specific first. There is no second set of routes.
var emDashPaths = [][2]string{
	{"/_emdash/api/admin/api-tokens", "/api/tokens"},
	{"/_emdash/api/health", "/healthz"},
	{"/_emdash/api/openapi.json", "/openapi.json"},
	{"/_emdash/api", "/api"},
}

// Rewrite gives a request the method and path that the router knows: ours for
// EmDash's, none of a trailing slash, and GET for HEAD.
func Rewrite(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		// This is Observe's copy of the request, so net/http still knows to drop the body of a HEAD.
		request := c.Request()
		if request.Method == http.MethodHead {
			request.Method = http.MethodGet
		}
		request.URL.Path, request.URL.RawPath = ourPath(request.URL.Path), ourPath(request.URL.RawPath)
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
	if isAPI(path) {
		return strings.TrimSuffix(path, "/")
	}
	return path
}

func isAPI(path string) bool { return strings.HasPrefix(path, "/api/") }

func isDelivery(path string) bool { return strings.HasPrefix(path, "/api/public/") }
