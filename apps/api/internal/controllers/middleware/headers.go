package middleware

import (
	"net/http"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
)

const (
	allowedHeaders = "Authorization, Content-Type, X-Pilcrow-Request, X-EmDash-Request, If-None-Match, Last-Event-ID, X-Pilcrow-Reader, Mcp-Protocol-Version, Mcp-Method, Mcp-Name, " + rest.SiteHeader
	exposedHeaders = "Retry-After, X-RateLimit-Limit, X-RateLimit-Remaining, X-RateLimit-Reset, X-Request-Id"
)

// Headers keeps management replies out of caches. It opens delivery to pages of
// any origin, and management to those that are listed.
func Headers(managementOrigins []string) echo.MiddlewareFunc {
	// Made once, since a cached reply costs little more than its headers.
	noSniffing, revalidate, anyOrigin := []string{"nosniff"}, []string{"no-cache"}, []string{"*"}
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			request, header := c.Request(), c.Response().Header()
			header[echo.HeaderXContentTypeOptions] = noSniffing
			origin, methods := request.Header.Get(echo.HeaderOrigin), "GET, HEAD, POST, PUT, PATCH, DELETE"
			if isDelivery(request.URL.Path) {
				header[echo.HeaderCacheControl], header[echo.HeaderAccessControlAllowOrigin], methods = revalidate, anyOrigin, "GET, HEAD"
				if origin != "" {
					header.Set(echo.HeaderAccessControlExposeHeaders, "*")
				}
			} else if header.Set(echo.HeaderCacheControl, "private, no-store"); slices.Contains(managementOrigins, origin) {
				header.Set(echo.HeaderAccessControlAllowOrigin, origin)
				header.Set(echo.HeaderAccessControlAllowCredentials, "true")
				header.Set(echo.HeaderAccessControlExposeHeaders, exposedHeaders)
				header.Add(echo.HeaderVary, echo.HeaderOrigin)
			} else if request.Method == http.MethodOptions && strings.HasPrefix(request.URL.Path, "/api/plugins/") {
				// Only a public route goes on to let that origin read its reply.
				header[echo.HeaderAccessControlAllowOrigin] = anyOrigin
			} else {
				return next(c)
			}
			if request.Method != http.MethodOptions {
				return next(c)
			}
			header.Set(echo.HeaderAccessControlAllowMethods, methods)
			header.Set(echo.HeaderAccessControlAllowHeaders, allowedHeaders)
			header.Set(echo.HeaderAccessControlMaxAge, "86400")
			return c.NoContent(http.StatusNoContent)
		}
	}
}
