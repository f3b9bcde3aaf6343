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

// Opening a link only shows a button. A mail scanner's GET uses nothing up.
func (p Controller) registerLinks(g rest.Group) {
	rest.Page(g, rest.On("GET "+contracts.LinkPage, "linkPage", "Show what a one-time link will do").Limit(limits.Polls),
		p.orAdmin("/link", func(c echo.Context, _ *rest.Call) error {
			v, err := p.linkView(c, c.QueryParam("token"))
			if err != nil {
				return err
			}
			return show(c, http.StatusOK, v)
		}), deadEnd)
	rest.Page(g, rest.On("POST "+contracts.LinkPage, "linkForm", "Use a one-time link").Limit(limits.SignIns),
		func(c echo.Context, call *rest.Call) error {
			answer := auth.LinkAnswer{Token: c.FormValue("token"), Password: c.FormValue("password"), Name: c.FormValue("name"), Email: c.FormValue("email")}
			signedIn, err := p.Auth.UseLink(c.Request().Context(), authapi.VisitOf(call), answer)
			return p.welcome(c, call, signedIn, err)
		}, func(c echo.Context, failure *rest.Failure) error {
			v, err := p.linkView(c, c.Request().PostForm.Get("token"))
			if err != nil {
				return deadEnd(c, failure)
			}
			return again(c, v, failure)
		})
}

func (p Controller) linkView(c echo.Context, token string) (view, error) {
	info, err := p.Auth.InspectLink(c.Request().Context(), token)
	v := view{Screen: string(info.Purpose), Data: info}
	switch info.Purpose {
	case contracts.ForSetup:
		v.Title = "Set up Pilcrow"
	case contracts.ForSignIn:
		v.Title = "Sign in"
	case contracts.ForPasswordReset:
		v.Title = "Choose a password"
	default:
		v.Screen, v.Title = "join", "Join "+info.SiteName
	}
	return v, err
}
