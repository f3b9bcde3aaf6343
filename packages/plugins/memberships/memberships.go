// Package memberships restricts entries to readers who have bought a product at Stripe, and keeps a small shop.
package memberships

import (
	"errors"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/billing"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/screens"
)

// Plugin returns it.
func Plugin() plugin.Plugin {
	return plugin.Plugin{
		Manifest: plugin.Manifest{
			ID: "memberships", Version: "1.0.0", Name: "Memberships",
			Description:  "Restricts entries to readers who have paid through Stripe, and keeps a small shop. While it is disabled, anybody can read them.",
			Capabilities: []plugin.Capability{plugin.ContentRead, plugin.TaxonomiesRead, plugin.DeliveryFilter, plugin.EmailSend, plugin.NetworkRequest},
			AllowedHosts: []string{"api.stripe.com"},
			Storage:      ledger.Storage(), Settings: ledger.SettingsForm(), Pages: screens.Pages(), Panels: screens.Panels(),
		},
		Flags: []plugin.Flag{
			{Name: ledger.StripeURLFlag, Default: "https://api.stripe.com", IsURL: true, Help: "The address of Stripe's API"},
			{Name: ledger.ConnectKeyFlag, Help: "The secret key of a Stripe Connect platform, which then makes accounts for sites"},
			{Name: ledger.ConnectSecretFlag, Help: "The signing secret of that platform's webhook for connected accounts"},
		},
		Hooks: []plugin.Hook{
			plugin.FilterDelivery.Handle(withhold),
			plugin.Activate.Handle(func(ctx *plugin.Context, _ struct{}) error { return ctx.Jobs.Schedule("reconcile", "@every 1h", nil) }),
			plugin.Cron.Handle(hourly).WithTimeout(plugin.MaxTimeout),
			plugin.RunJob.Handle(billing.RunJob).WithTimeout(plugin.MaxTimeout),
		},
		Routes: append(screens.Routes(), publicRoutes()...),
	}
}

// The rates allow for a site's server, which calls for all of its readers from one address.
func publicRoutes() []plugin.Route {
	return []plugin.Route{
		plugin.Post("sign-in", sendLink).AsPublic().WithRate(30),
		plugin.Post("verify", withShop(verify)).AsPublic().WithRate(60),
		plugin.Post("sign-out", signOut).AsPublic(),
		plugin.Get("me", withShop(me)).AsPublic().WithRate(600),
		plugin.Get("products", withShop(products)).AsPublic().WithRate(600),
		plugin.Post("checkout", withShop(checkout)).AsPublic().WithRate(60),
		plugin.Post("confirm", withShop(confirm)).AsPublic().WithRate(60),
		plugin.Post("portal", withShop(portal)).AsPublic().WithRate(60),
		plugin.Post("webhook", withShop(webhook)).AsPublic().WithRate(3000),
		plugin.Post("connect-webhook", withShop(connectWebhook)).AsPublic().WithRate(3000),
	}
}

func hourly(ctx *plugin.Context, _ plugin.TaskEvent) error {
	shop, err := billing.Open(ctx)
	if err == nil {
		err = shop.Reconcile()
	}
	return errors.Join(err, ledger.Sweep(ctx))
}
