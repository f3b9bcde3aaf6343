package middleware

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
)

// Headers keeps management replies out of caches, and opens delivery to pages of any origin.
func Headers(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		request, header := c.Request(), c.Response().Header()
		header.Set(echo.HeaderXContentTypeOptions, "nosniff")
		if !isDelivery(request.URL.Path) {
			header.Set(echo.HeaderCacheControl, "private, no-store")
			return next(c)
		}
		header.Set(echo.HeaderCacheControl, "no-cache")
		header.Set(echo.HeaderAccessControlAllowOrigin, "*")
		if request.Method != http.MethodOptions {
			return next(c)
		}
		header.Set(echo.HeaderAccessControlAllowMethods, "GET, HEAD")
		header.Set(echo.HeaderAccessControlAllowHeaders, "Authorization, Content-Type, "+rest.SiteHeader)
		header.Set(echo.HeaderAccessControlMaxAge, "86400")
		return c.NoContent(http.StatusNoContent)
	}
}
