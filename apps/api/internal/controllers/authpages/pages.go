// Package authpages is the pages that links in mail, the log and a CLI open. They lead
// to the admin. A binary without one shows plain forms instead, which need no build.
package authpages

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/adminpages"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/auth"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/devices"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sessions"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	homePage   = "/auth"
	signInPage = "/auth/sign-in"
)

var (
	//go:embed pages.html
	source string
	//go:embed pages.css
	style string

	screens = template.Must(template.New("").Funcs(template.FuncMap{
		"style":             func() template.CSS { return template.CSS(style) },
		"minPasswordLength": func() int { return auth.MinPasswordLength },
	}).Parse(source))
)

// Controller serves the pages.
type Controller struct {
	Auth     *auth.Service
	Accounts *accounts.Service
	Sessions *sessions.Service
	Devices  *devices.Service
	Admin    adminpages.Build
	// Cookie holds the session, and TripCookie a visit to the provider.
	Cookie, TripCookie rest.Cookie
	// Provider is the name of the OpenID Connect provider, if there is one.
	Provider string
}

// Register adds the routes.
func (p Controller) Register(api *rest.API) {
	g := api.Group("Sign-in pages", "HTML for a browser. Programs use the JSON routes.")
	p.registerSignIn(g)
	p.registerLinks(g)
	p.registerOIDC(g)
	p.registerDevices(g)
	p.registerConsent(g)
}

// view is what a screen shows.
type view struct {
	Screen  string
	Title   string
	Problem string
	// Form is what was typed, or came in the query. Screens never show a password from it.
	Form url.Values
	Data any
	// leadsTo is where else its form may be redirected, which browsers hold to form-action too.
	leadsTo string
}

func show(c echo.Context, status int, v view) error {
	if v.Form = c.Request().PostForm; v.Form == nil {
		v.Form = c.QueryParams()
	}
	var page bytes.Buffer
	if err := screens.ExecuteTemplate(&page, "page", v); err != nil {
		return err
	}
	digest := sha256.Sum256([]byte(style))
	header := c.Response().Header()
	header.Set(echo.HeaderContentSecurityPolicy,
		"default-src 'none'; style-src 'sha256-"+base64.StdEncoding.EncodeToString(digest[:])+"'; form-action 'self'"+v.leadsTo+"; frame-ancestors 'none'; base-uri 'none'")
	// The address may hold a link's secret.
	header.Set(echo.HeaderReferrerPolicy, "strict-origin")
	return c.HTMLBlob(status, bytes.ToValidUTF8(page.Bytes(), []byte("\uFFFD")))
}

// again shows a screen once more, with what went wrong.
func again(c echo.Context, v view, failure *rest.Failure) error {
	message := strings.TrimSuffix(failure.Problem.Message, ".") + "."
	v.Problem = strings.ToUpper(message[:1]) + message[1:]
	return show(c, failure.GetStatus(), v)
}

func deadEnd(c echo.Context, failure *rest.Failure) error {
	return again(c, view{Screen: "dead-end", Title: "That did not work"}, failure)
}

func notice(c echo.Context, title, text string) error {
	return show(c, http.StatusOK, view{Screen: "notice", Title: title, Data: text})
}

// welcome ends any way of signing in: on to where they were going, or to the second factor.
func (p Controller) welcome(c echo.Context, call *rest.Call, signedIn auth.SignedIn, err error) error {
	if refusal, ok := contracts.AsRefusal(err); ok && refusal.Code == contracts.SecondFactorRequired {
		challenge := refusal.Details.(auth.SecondFactor).Challenge
		if p.Admin.Exists() {
			return toAdmin(c, "/sign-in", url.Values{"challenge": {challenge}})
		}
		return show(c, http.StatusOK, secondFactorView(challenge))
	}
	if err != nil {
		return err
	}
	p.Cookie.Set(call, signedIn.Secret, sessions.BrowserLifetime)
	if signedIn.Redirect == "" {
		signedIn.Redirect = homePage
	}
	return c.Redirect(http.StatusSeeOther, signedIn.Redirect)
}

// signedIn lets only a member reach handle, and sends anybody else to sign in and come back.
func signedIn(returnTo string, handle func(echo.Context, contracts.Actor) error) func(echo.Context, *rest.Call) error {
	return func(c echo.Context, call *rest.Call) error {
		if call.Actor == nil {
			return c.Redirect(http.StatusSeeOther, signInPage+"?redirect="+url.QueryEscape(returnTo))
		}
		return handle(c, *call.Actor)
	}
}
