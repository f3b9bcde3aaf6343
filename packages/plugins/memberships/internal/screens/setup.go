package screens

import (
	"errors"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/billing"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

func setUp(v visit) (blocks.Reply, error) {
	switch v.ActionID {
	case "keys":
		return saveKeys(v)
	case "onboard":
		return onboard(v)
	case "disconnect":
		return disconnect(v)
	default:
		return connection(v)
	}
}

func saveKeys(v visit) (_ blocks.Reply, err error) {
	for _, key := range []string{"secretKey", "webhookSecret"} {
		if value := v.field(key); value != "" && err == nil {
			err = v.ctx.Settings.Set(key, value)
		}
	}
	if err == nil {
		v.shop, err = billing.Open(v.ctx)
	}
	if err == nil && v.shop.Connected() {
		err = v.shop.SyncCatalogue()
	}
	if failure, failed := errors.AsType[*billing.Failure](err); failed {
		reply, err := connection(v)
		return reply.Warning("Saved. " + failure.Message), err
	} else if err != nil {
		return blocks.Reply{}, err
	}
	return saying("Saved.")(connection(v))
}

func (v visit) offersConnect() bool {
	return v.ctx.Flag(ledger.ConnectKeyFlag) != "" && v.shop.Settings.SecretKey == ""
}

func (v visit) origin() string {
	origin, _, _ := strings.Cut(v.ctx.RouteURL("admin", nil), "/api/plugins/")
	return origin
}

func onboard(v visit) (blocks.Reply, error) {
	if !v.offersConnect() {
		return blocks.Reply{}, plugin.Refuse("Stripe Connect is not available to this site.")
	}
	address, err := v.shop.Onboard(v.origin() + "/admin/plugins/" + v.ctx.Manifest.ID + "/stripe")
	return blocks.Show(
		blocks.Section("Stripe asks about your business and where to pay you. This link works once, for a few minutes."),
		blocks.Actions(blocks.Link("Continue at Stripe", address), blocks.Button(backAction, "Back")),
	), err
}

func disconnect(v visit) (_ blocks.Reply, err error) {
	if v.shop.Account != "" {
		_, err = v.ctx.Storage(ledger.Accounts).Delete(string(v.shop.Mode))
	} else {
		err = errors.Join(v.ctx.Settings.Set("secretKey", nil), v.ctx.Settings.Set("webhookSecret", nil))
	}
	if err == nil {
		v.shop, err = billing.Open(v.ctx)
	}
	if err != nil {
		return blocks.Reply{}, err
	}
	return saying("Disconnected.")(connection(v))
}

func connection(v visit) (blocks.Reply, error) {
	var shown []blocks.Block
	if v.ctx.Site.URL == v.origin() {
		shown = append(shown, blocks.Banner("alert", "The site has no address", "Give it one in the settings. Sign-in links and Checkout lead there."))
	}
	if v.shop.Connected() {
		standing, err := standingOf(v)
		if err != nil {
			return blocks.Reply{}, err
		}
		shown = append(shown, standing...)
	} else {
		shown = append(shown, blocks.Banner("default", "Stripe is not connected", "Until it is, nothing is sold, and restricted entries are closed to every reader."))
	}
	if v.offersConnect() && !v.shop.Connected() {
		shown = append(shown, blocks.Header("Stripe Connect"), blocks.Section("This server can make the site a Stripe account. There are no keys or webhooks to copy."),
			blocks.Actions(blocks.Button("onboard", "Connect with Stripe").With("style", "primary")))
	}
	if v.shop.Account == "" {
		shown = append(shown, ownKeys(v)...)
	}
	return blocks.Show(shown...), nil
}

func standingOf(v visit) (shown []blocks.Block, _ error) {
	lastEvent := "None yet"
	var at time.Time
	if heard, err := v.ctx.KV.Get(billing.LastWebhookKey, &at); err != nil {
		return nil, err
	} else if heard {
		lastEvent = stamp(at)
	}
	way, consequence := "Your own key", "The key and the signing secret are forgotten."
	if v.shop.Account != "" {
		way, consequence = "Stripe Connect", "The account stays yours at Stripe, but cannot be connected again except by its own key."
	}
	facts := []blocks.Fact{{Label: "Connected by", Value: way}, {Label: "Mode", Value: spoken(v.shop.Mode)}, {Label: "Last webhook", Value: lastEvent}}
	var buttons []blocks.Block
	standing, err := v.shop.Standing()
	if err != nil {
		shown = append(shown, blocks.Banner("error", "The account cannot be read", err.Error()))
	} else {
		facts = append(facts, blocks.Fact{Label: "Account", Value: standing.Name}, blocks.Fact{Label: "Takes payments", Value: yesOrNo(standing.CanCharge)})
	}
	if err == nil && v.shop.Account != "" && !standing.Complete {
		buttons = append(buttons, blocks.Button("onboard", "Finish setting up").With("style", "primary"))
	}
	buttons = append(buttons, blocks.Button("disconnect", "Disconnect").With("confirm", row{
		"title": "Disconnect Stripe?", "text": "Readers lose their access, though Stripe goes on billing them. " + consequence, "style": "danger",
	}))
	return append(shown, blocks.Fields(facts...), blocks.Actions(buttons...)), nil
}

func ownKeys(v visit) []blocks.Block {
	secret := func(key, label, placeholder, value string) blocks.Block {
		return blocks.Input("secret_input", key, label).With("placeholder", placeholder).With("has_value", value != "")
	}
	return []blocks.Block{
		blocks.Header("Your own key"),
		blocks.Section("In Stripe's dashboard, add a webhook at this address. Then give its signing secret here, with your secret key."),
		blocks.Code(v.ctx.RouteURL("webhook", nil)),
		blocks.Accordion("The events that it must send", blocks.Code(strings.Join(billing.EventTypes(), "\n"))),
		blocks.Form("keys", "Save",
			secret("secretKey", "Secret key", "sk_live_…", v.shop.Settings.SecretKey),
			secret("webhookSecret", "Signing secret", "whsec_…", v.shop.Settings.WebhookSecret),
		),
	}
}

func yesOrNo(is bool) string {
	if is {
		return "Yes"
	}
	return "No"
}
