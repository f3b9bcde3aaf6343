package authpages

import (
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/adminpages"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
)

// orAdmin sends a browser on to the admin's screen for the same job, and shows the plain page only while there is no admin.
func (p Controller) orAdmin(screen string, plain func(echo.Context, *rest.Call) error) func(echo.Context, *rest.Call) error {
	return func(c echo.Context, call *rest.Call) error {
		if !p.Admin.Exists() {
			return plain(c, call)
		}
		return toAdmin(c, screen, c.QueryParams())
	}
}

func toAdmin(c echo.Context, screen string, query url.Values) error {
	address := url.URL{Path: adminpages.Path + screen, RawQuery: query.Encode()}
	return c.Redirect(http.StatusSeeOther, address.String())
}

// backFromProvider shows what went wrong on a trip to the provider.
func (p Controller) backFromProvider(c echo.Context, failure *rest.Failure) error {
	if !p.Admin.Exists() {
		return deadEnd(c, failure)
	}
	return toAdmin(c, "/sign-in", url.Values{"refused": {failure.Problem.Code}})
}
