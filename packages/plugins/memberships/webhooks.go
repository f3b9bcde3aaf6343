package memberships

import (
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/billing"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

// webhook is for a site's own key.
func webhook(c call, _ struct{}) (done, error) {
	event, err := billing.Verify(c.Request, c.shop.Settings.WebhookSecret)
	if err != nil {
		return done{}, err
	}
	return done{}, c.shop.Receive(event)
}

// connectWebhook is the platform's one address for all connected accounts, so most of its events are for other sites.
func connectWebhook(c call, _ struct{}) (plugin.Response, error) {
	event, err := billing.Verify(c.Request, c.ctx.Flag(ledger.ConnectSecretFlag))
	var site string
	switch {
	case err != nil || event.Account == "":
	case event.Account == c.shop.Account:
		err = c.shop.Receive(event)
	default:
		site, err = billing.SiteOf(c.ctx, event)
	}
	if err != nil {
		return plugin.Response{}, err
	}
	response, err := plugin.JSON(done{})
	response.PassTo = site
	return response, err
}
