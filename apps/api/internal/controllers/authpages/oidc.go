package authpages

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/authapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/auth"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
)

// CallbackPath is what operators register at their provider, so it never changes.
const CallbackPath = "/api/auth/oidc/callback"

// The callback is the one GET that changes anything: the protocol comes back by
// a redirect. It is tied to the browser that left, by the trip's cookie.
func (p Controller) registerOIDC(g rest.Group) {
	rest.Page(g, rest.On("GET /api/auth/oidc/start", "beginOIDC", "Go to the OpenID Connect provider; takes redirect and site").Limit(limits.SignIns),
		func(c echo.Context, call *rest.Call) error {
			// The cookie must be set at the origin that the provider will come back to.
			if address, moved := p.atPublicOrigin(c, call); moved {
				return c.Redirect(http.StatusSeeOther, address)
			}
			address, trip, err := p.Auth.BeginOIDC(c.Request().Context(), authapi.VisitOf(call), c.QueryParam("redirect"))
			if err != nil {
				return err
			}
			p.TripCookie.Set(call, trip, auth.TripLifetime)
			return c.Redirect(http.StatusSeeOther, address)
		}, p.backFromProvider)
	rest.Page(g, rest.On("GET "+CallbackPath, "finishOIDC", "Come back from the provider, and sign in").Limit(limits.SignIns),
		func(c echo.Context, call *rest.Call) error {
			trip := p.TripCookie.Read(c.Request())
			p.TripCookie.Clear(call)
			signedIn, err := p.Auth.FinishOIDC(c.Request().Context(), authapi.VisitOf(call), trip, c.QueryParam("state"), c.QueryParam("code"))
			return p.welcome(c, call, signedIn, err)
		}, p.backFromProvider)
}

// atPublicOrigin goes there once and for all, since behind a proxy the Host may never look right.
func (p Controller) atPublicOrigin(c echo.Context, call *rest.Call) (address string, moved bool) {
	query, origin := c.Request().URL.Query(), p.Auth.PublicURL
	if host := c.Request().Host; query.Has("moved") || origin == "http://"+host || origin == "https://"+host {
		return "", false
	}
	query.Set("site", call.Site.ID)
	query.Set("moved", "1")
	return origin + c.Path() + "?" + query.Encode(), true
}
