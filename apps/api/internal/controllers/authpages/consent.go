package authpages

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/devices"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type consentQuestion struct {
	Standing standing
	devices.Consent
	// Action keeps the app's request in the query.
	Action string
}

func authorizationOf(c echo.Context) devices.Authorization {
	return devices.Authorization{
		ResponseType: c.QueryParam("response_type"), ClientID: c.QueryParam("client_id"), RedirectURI: c.QueryParam("redirect_uri"),
		Scope: c.QueryParam("scope"), State: c.QueryParam("state"),
		Challenge: c.QueryParam("code_challenge"), ChallengeMethod: c.QueryParam("code_challenge_method"),
	}
}

func (p Controller) registerConsent(g rest.Group) {
	here := func(c echo.Context) string { return devices.ConsentPage + "?" + c.QueryString() }
	returning := func(handle func(echo.Context, contracts.Actor) error) func(echo.Context, *rest.Call) error {
		return func(c echo.Context, call *rest.Call) error { return signedIn(here(c), handle)(c, call) }
	}

	rest.Page(g, rest.On("GET "+devices.ConsentPage, "consentPage", "Show what an app wants, by OAuth's code flow").Limit(limits.SignIns),
		returning(func(c echo.Context, who contracts.Actor) (err error) {
			question := consentQuestion{Action: here(c)}
			if question.Consent, err = p.Devices.Review(who, authorizationOf(c)); err != nil {
				return err
			}
			if question.Standing, err = p.standing(c, who); err != nil {
				return err
			}
			return show(c, http.StatusOK, view{Screen: "consent", Title: "Let this app act as you?", Data: question, leadsTo: " " + question.ReturnTo.Scheme + ":"})
		}), deadEnd)
	rest.Page(g, rest.On("POST "+devices.ConsentPage, "consentForm", "Allow an app, or turn it away").Limit(limits.SignIns),
		returning(func(c echo.Context, who contracts.Actor) error {
			form, ctx := c.Request().PostForm, c.Request().Context()
			if form.Get("shown") != who.SiteID {
				return contracts.SiteMismatch.Errorf("You have switched site since. Start again in the app.")
			}
			var allowed []string
			if form.Get("action") == "approve" {
				allowed = form["allowed"]
			}
			next, err := p.Devices.Authorize(ctx, who, rest.CallOf(ctx).Client, authorizationOf(c), allowed)
			if err != nil {
				return err
			}
			return c.Redirect(http.StatusSeeOther, next)
		}), deadEnd)
}
