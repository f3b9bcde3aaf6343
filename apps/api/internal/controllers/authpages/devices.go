package authpages

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/devices"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type deviceQuestion struct {
	Standing standing
	Device   devices.WaitingDevice
}

func (p Controller) registerDevices(g rest.Group) {
	askForCode := view{Screen: "device-code", Title: "Connect a device"}
	backToCode := func(c echo.Context, failure *rest.Failure) error { return again(c, askForCode, failure) }

	rest.Page(g, rest.On("GET "+devices.ApprovalPage, "devicePage", "Ask for a device's code, then show what it wants").Limit(limits.SignIns),
		p.orAdmin("/device", signedIn(devices.ApprovalPage, func(c echo.Context, who contracts.Actor) (err error) {
			if c.QueryParam("code") == "" {
				return show(c, http.StatusOK, askForCode)
			}
			var question deviceQuestion
			if question.Device, err = p.Devices.Waiting(c.Request().Context(), who, c.QueryParam("code")); err != nil {
				return err
			}
			if question.Standing, err = p.standing(c, who); err != nil {
				return err
			}
			return show(c, http.StatusOK, view{Screen: "device-question", Title: "Let this device act as you?", Data: question})
		})), backToCode)
	rest.Page(g, rest.On("POST "+devices.ApprovalPage, "deviceForm", "Approve a device, or turn it away").Limit(limits.SignIns),
		signedIn(devices.ApprovalPage, func(c echo.Context, who contracts.Actor) error {
			// Another tab may have switched site since the question was shown.
			if c.FormValue("shown") != who.SiteID {
				return contracts.SiteMismatch.Errorf("You have switched site since. Enter the code again.")
			}
			approve := c.FormValue("action") == "approve"
			if err := p.Devices.Decide(c.Request().Context(), who, c.FormValue("code"), approve); err != nil {
				return err
			}
			if approve {
				return notice(c, "The device is connected", "You can close this page and go back to it.")
			}
			return notice(c, "The device was turned away", "It has no access. You can close this page.")
		}), backToCode)
}
