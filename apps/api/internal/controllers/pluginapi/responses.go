package pluginapi

import (
	"cmp"
	"mime"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// A plugin's page shares the admin's origin.
const strictPolicy = "default-src 'none'; style-src 'unsafe-inline'; img-src 'self' https: data:; base-uri 'none'; frame-ancestors 'none'"

func write(w *echo.Response, response plugin.Response) {
	header := w.Header()
	header.Set(echo.HeaderContentType, cmp.Or(response.ContentType, echo.MIMEOctetStream))
	header.Set(echo.HeaderContentSecurityPolicy, cmp.Or(response.Policy, strictPolicy))
	if response.Location != "" {
		header.Set(echo.HeaderLocation, response.Location)
	}
	if response.Filename != "" {
		header.Set(echo.HeaderContentDisposition, mime.FormatMediaType("attachment", map[string]string{"filename": response.Filename}))
	}
	w.WriteHeader(cmp.Or(response.Status, http.StatusOK))
	_, _ = w.Write(response.Body) // the client has gone
}
