package authpages

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/authapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/auth"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type signInChoices struct {
	Provider string
	SiteID   string
	SignUp   bool
}

// standing is who is signed in, and where.
type standing struct {
	Member contracts.Member
	Sites  []contracts.Membership
}

func (p Controller) signInView(c echo.Context) view {
	ctx := c.Request().Context()
	siteID := rest.CallOf(ctx).Site.ID
	return view{Screen: "sign-in", Title: "Sign in", Data: signInChoices{p.Provider, siteID, p.Auth.OffersSignUp(ctx, siteID)}}
}

func secondFactorView(challenge string) view {
	return view{Screen: "second-factor", Title: "One more step", Data: challenge}
}

func (p Controller) registerSignIn(g rest.Group) {
	backToSignIn := func(c echo.Context, failure *rest.Failure) error { return again(c, p.signInView(c), failure) }

	rest.Page(g, rest.On("GET "+signInPage, "signInPage", "Offer the ways of signing in"),
		p.orAdmin("/sign-in", func(c echo.Context, _ *rest.Call) error { return show(c, http.StatusOK, p.signInView(c)) }), deadEnd)
	rest.Page(g, rest.On("POST "+signInPage, "signInForm", "Sign in with a password").Limit(limits.SignIns),
		func(c echo.Context, call *rest.Call) error {
			login := auth.Login{Email: c.FormValue("email"), Password: c.FormValue("password"), Redirect: c.FormValue("redirect")}
			signedIn, err := p.Auth.Login(c.Request().Context(), authapi.VisitOf(call), login)
			return p.welcome(c, call, signedIn, err)
		}, backToSignIn)
	rest.Page(g, rest.On("POST /auth/send-link", "sendLinkForm", "Mail a link").Limit(limits.Letters),
		func(c echo.Context, call *rest.Call) error {
			request := auth.LinkRequest{Email: c.FormValue("email"), Redirect: c.FormValue("redirect")}
			if err := p.Auth.RequestLink(c.Request().Context(), authapi.VisitOf(call), contracts.Purpose(c.FormValue("purpose")), request); err != nil {
				return err
			}
			return notice(c, "Check your mail", "If "+request.Email+" may sign in here, a link is on its way to it.")
		}, backToSignIn)
	rest.Page(g, rest.On("POST /auth/second-factor", "secondFactorForm", "Finish a sign-in with a code").Limit(limits.SignIns),
		func(c echo.Context, call *rest.Call) error {
			answer := auth.SecondFactorAnswer{Challenge: c.FormValue("challenge"), Code: c.FormValue("code")}
			signedIn, err := p.Auth.VerifySecondFactor(c.Request().Context(), authapi.VisitOf(call), answer)
			return p.welcome(c, call, signedIn, err)
		}, func(c echo.Context, failure *rest.Failure) error {
			if failure.Problem.Code != contracts.InvalidCredentials.Name {
				return deadEnd(c, failure)
			}
			return again(c, secondFactorView(c.FormValue("challenge")), failure)
		})

	rest.Page(g, rest.On("GET "+homePage, "signedInPage", "Say who is signed in"), p.orAdmin("", signedIn(homePage, func(c echo.Context, who contracts.Actor) error {
		here, err := p.standing(c, who)
		if err != nil {
			return err
		}
		return show(c, http.StatusOK, view{Screen: "home", Title: "You are signed in", Data: here})
	})), deadEnd)
	rest.Page(g, rest.On("POST /auth/switch-site", "switchSiteForm", "Switch site"), signedIn(homePage, func(c echo.Context, who contracts.Actor) error {
		if _, err := p.Sessions.Switch(c.Request().Context(), who, c.FormValue("to")); err != nil {
			return err
		}
		return c.Redirect(http.StatusSeeOther, homePage)
	}), deadEnd)
	rest.Page(g, rest.On("POST /auth/sign-out", "signOutForm", "Sign out"), signedIn(homePage, func(c echo.Context, who contracts.Actor) error {
		ctx := c.Request().Context()
		if err := p.Sessions.Revoke(ctx, who, who.SessionID); err != nil {
			return err
		}
		p.Cookie.Clear(rest.CallOf(ctx))
		return c.Redirect(http.StatusSeeOther, signInPage)
	}), deadEnd)
}

func (p Controller) standing(c echo.Context, who contracts.Actor) (here standing, err error) {
	if here.Member, err = p.Accounts.Me(c.Request().Context(), who); err == nil {
		here.Sites, err = p.Accounts.Sites(c.Request().Context(), who)
	}
	return here, err
}
