package rest

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// SiteHeader names a site by slug or id.
const SiteHeader = "X-Pilcrow-Site"

// Sites finds the site that a request names.
type Sites interface {
	Resolve(ctx context.Context, name, host string) (contracts.SiteRef, error)
}

// gate decides whether a request reaches its route. It runs before the body is read.
type gate func(c echo.Context, call *Call) error

// admit is what every route does before its body is read.
func (a *API) admit(c echo.Context, route Route, admits gate) error {
	call := CallOf(c.Request().Context())
	if route.rate.Count > 0 {
		if err := call.Count(a.Limiter, route.rate); err != nil {
			return err
		}
	}
	if err := cmp.Or(checkParameters(c), checkDryRun(c, route)); err != nil {
		return err
	}
	if err := admits(c, call); err != nil {
		return err
	}
	return checkSuspension(route, call)
}

// checkSuspension closes a suspended site to all but instance owners. An account may have other sites, so its own routes stay open.
func checkSuspension(route Route, call *Call) error {
	suspended, who := call.Site.Suspended, call.Actor
	if call.Site.ID == "" && who != nil {
		suspended = who.SiteSuspended && route.operation.Security != nil
	}
	if !suspended || who != nil && who.IsOwner || isAboutAnAccount(route.operation.Path) {
		return nil
	}
	return contracts.SiteSuspended.Errorf("This site is suspended.")
}

func isAboutAnAccount(path string) bool {
	return strings.HasPrefix(strings.TrimPrefix(path, "/api"), "/auth") && path != "/api/auth/invite"
}

// openGate admits anybody, but no write from a page of a foreign origin.
func (a *API) openGate(c echo.Context, _ *Call) error {
	if a.origins.Check(c.Request()) != nil {
		return contracts.CSRFRejected.Errorf("Pages of that origin may not write here. PILCROW_CORS_ORIGINS lists those that may.")
	}
	return nil
}

// staffGate admits a signed-in member. The site is that of their credentials, and nothing else can change it.
func (a *API) staffGate(c echo.Context, call *Call) error {
	request := c.Request()
	if request.Method != http.MethodGet && !isDeliberate(request, call) {
		return contracts.CSRFRejected.Errorf("A write needs a bearer token, or the header X-Pilcrow-Request: 1.")
	}
	if call.Actor == nil {
		return contracts.NotAuthenticated.Errorf("Sign in, or send a token: Authorization: Bearer TOKEN.")
	}
	shown := request.Header.Get(SiteHeader)
	if shown == "" || shown == call.Actor.SiteID {
		return nil
	}
	site, err := a.Sites.Resolve(request.Context(), shown, "")
	if contracts.SiteNotFound.Matches(err) || err == nil && site.ID != call.Actor.SiteID {
		return contracts.SiteMismatch.Errorf("%s names another site than the one you are signed in to.", SiteHeader)
	}
	return err
}

// isDeliberate reports whether a request has something that no foreign page can make a browser send.
func isDeliberate(request *http.Request, call *Call) bool {
	return call.Actor != nil && call.Actor.Via == contracts.ViaToken || request.Header.Get("X-Pilcrow-Request") == "1" || request.Header.Get("X-EmDash-Request") == "1"
}

// publicGate admits anybody, to the site they name, else their own, else that of the host.
func (a *API) publicGate(c echo.Context, call *Call) error {
	// Delivery has found its site already.
	if err := a.openGate(c, call); err != nil || call.Site.ID != "" {
		return err
	}
	return a.findSite(c, call)
}

func (a *API) findSite(c echo.Context, call *Call) (err error) {
	request := c.Request()
	c.Response().Header().Add(echo.HeaderVary, SiteHeader)
	name := SiteNamed(c)
	if name == "" && call.Actor != nil {
		name = call.Actor.SiteID
	}
	call.Site, err = a.Sites.Resolve(request.Context(), name, request.Host)
	return err
}

// SiteNamed returns the slug or id by which a request names its site, if it does.
func SiteNamed(c echo.Context) string {
	request := c.Request()
	// Parsing the whole query would be a large share of a cached reply's cost.
	for pair := range strings.SplitSeq(request.URL.RawQuery, "&") {
		if value, isSite := strings.CutPrefix(pair, "site="); isSite && value != "" {
			name, _ := url.QueryUnescape(value) // checkParameters refuses one that does not decode
			return name
		}
	}
	return request.Header.Get(SiteHeader)
}

// BearerToken returns the secret in a request's Authorization.
func BearerToken(request *http.Request) (secret string, given bool) {
	scheme, secret, _ := strings.Cut(request.Header.Get(echo.HeaderAuthorization), " ")
	return strings.TrimSpace(secret), strings.EqualFold(scheme, "Bearer")
}
