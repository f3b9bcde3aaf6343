// Package authapi serves the ways of signing in, and a member's own credentials and sessions.
package authapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/auth"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sessions"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Controller serves the routes.
type Controller struct {
	Auth     *auth.Service
	Sessions *sessions.Service
	Cookie   rest.Cookie
}

// Welcome is the reply to a sign-in. The session is in its cookie.
type Welcome struct {
	User     contracts.Member `json:"user"`
	Redirect string           `json:"redirect,omitempty" doc:"The local path that was asked for."`
}

// LinkOnItsWay is the same for every address.
type LinkOnItsWay struct {
	Success bool   `json:"success"`
	Message string `json:"message"`
}

// LinkToken is the token parameter of a link.
type LinkToken struct {
	Token string `json:"token"`
}

// SetupStatus says whether the server has yet to be claimed.
type SetupStatus struct {
	Needed bool `json:"needed" doc:"There is no owner. The server's log has the link that creates one."`
}

// SignUpStatus says whether people can join a site by themselves.
type SignUpStatus struct {
	Open bool `json:"open" doc:"To the addresses of some domain."`
}

// Register adds the routes.
func (c Controller) Register(api *rest.API) {
	g := api.Group("Signing in", "Each way ends in a session cookie, or in SECOND_FACTOR_REQUIRED.")
	signIn(c, g, rest.On("POST /api/auth/login", "login", "Sign in with a password"), c.Auth.Login)
	signIn(c, g, rest.On("POST /api/auth/link", "useLink", "Use a one-time link of any purpose, and sign in"), c.Auth.UseLink)
	signIn(c, g, rest.On("POST /api/auth/second-factor", "verifySecondFactor", "Finish a sign-in with a code"), c.Auth.VerifySecondFactor)
	signIn(c, g, rest.On("POST /api/auth/passkey-login", "loginWithPasskey", "Sign in with a passkey"), c.Auth.SignInWithPasskey)
	c.sendLink(g, contracts.ForSignIn, "sendMagicLink", "Mail a link that signs in")
	c.sendLink(g, contracts.ForPasswordReset, "sendPasswordReset", "Mail a link that sets a password")
	c.sendLink(g, contracts.ForSignUp, "sendSignUpLink", "Mail a link that joins this site, if the address's domain is allowed")

	rest.Open(g, rest.On("POST /api/auth/link/inspect", "inspectLink", "See what a link is for, without using it up").Limit(limits.Polls),
		func(ctx context.Context, in *rest.Body[LinkToken]) (auth.LinkInfo, error) {
			return c.Auth.InspectLink(ctx, in.Body.Token)
		})
	rest.Open(g, rest.On("POST /api/auth/passkey-login/options", "beginPasskeyLogin", "Begin a sign-in with a passkey").Limit(limits.SignIns),
		func(ctx context.Context, _ *rest.None) (auth.PasskeyOptions, error) {
			return c.Auth.BeginPasskeySignIn(ctx)
		})
	rest.Open(g, rest.On("GET /api/auth/setup", "getSetupStatus", "See whether the server has an owner"),
		func(ctx context.Context, _ *rest.None) (SetupStatus, error) {
			needed, err := c.Auth.NeedsSetup(ctx)
			return SetupStatus{needed}, err
		})
	rest.Public(g, rest.On("GET /api/auth/signup", "getSignUpStatus", "See whether this site offers sign-up"),
		func(ctx context.Context, site contracts.SiteRef, _ *rest.None) (SignUpStatus, error) {
			return SignUpStatus{c.Auth.OffersSignUp(ctx, site.ID)}, nil
		})

	own := api.Group("Your account", "These need a session: a token belongs to one site, and cannot manage its account.")
	c.registerSessions(own)
	c.registerCredentials(own)
}

func signIn[B any](c Controller, g rest.Group, route rest.Route, prove func(context.Context, auth.Visit, B) (auth.SignedIn, error)) {
	rest.Public(g, route.Limit(limits.SignIns), func(ctx context.Context, _ contracts.SiteRef, in *rest.Body[B]) (Welcome, error) {
		call := rest.CallOf(ctx)
		signedIn, err := prove(ctx, VisitOf(call), in.Body)
		if err == nil {
			c.Cookie.Set(call, signedIn.Secret, sessions.BrowserLifetime)
		}
		return Welcome{signedIn.Member, signedIn.Redirect}, err
	})
}

func (c Controller) sendLink(g rest.Group, purpose contracts.Purpose, id, summary string) {
	rest.Public(g, rest.On("POST /api/auth/"+string(purpose)+"/send", id, summary).Limit(limits.Letters),
		func(ctx context.Context, _ contracts.SiteRef, in *rest.Body[auth.LinkRequest]) (LinkOnItsWay, error) {
			err := c.Auth.RequestLink(ctx, VisitOf(rest.CallOf(ctx)), purpose, in.Body)
			return LinkOnItsWay{true, "If that address may sign in here, a link is on its way to it."}, err
		})
}

// VisitOf describes a request on a route that needs no sign-in.
func VisitOf(call *rest.Call) auth.Visit {
	return auth.Visit{Client: call.Client, SiteID: call.Site.ID}
}
