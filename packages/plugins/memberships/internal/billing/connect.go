package billing

import (
	"cmp"
	"time"

	"github.com/stripe/stripe-go/v85"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

// platform acts as the operator's own account. It stays in this file, and takes no id from a site.
func platform(ctx *plugin.Context) Shop {
	key := ctx.Flag(ledger.ConnectKeyFlag)
	return Shop{Connection: ledger.Connection{Mode: ledger.ModeOf(key), Key: key}, ctx: ctx, deadline: time.Now().Add(patience)}
}

// Onboard makes the site an account if it has none, and returns where Stripe asks for its details.
func (s Shop) Onboard(returnURL string) (string, error) {
	id := s.Account
	if id == "" {
		var made stripe.Account
		err := platform(s.ctx).send(post(&stripe.AccountCreateParams{Type: new("standard"), Metadata: map[string]string{siteKey: s.ctx.Site.ID}}, "/v1/accounts"), &made)
		if err == nil {
			id, err = ledger.KeepAccount(s.ctx, made.ID)
		}
		if err != nil {
			return "", err
		}
	}
	var link stripe.AccountLink
	params := &stripe.AccountLinkCreateParams{Account: &id, Type: new("account_onboarding"), ReturnURL: &returnURL, RefreshURL: &returnURL}
	err := platform(s.ctx).send(post(params, "/v1/account_links"), &link)
	return link.URL, err
}

// Standing is how far an account is.
type Standing struct {
	Name      string
	CanCharge bool
	// Complete says that Stripe needs no more details.
	Complete bool
}

// Standing asks Stripe about the site's account.
func (s Shop) Standing() (Standing, error) {
	var account stripe.Account
	err := s.send(get(nil, "/v1/account"), &account)
	name := cmp.Or(cmp.Or(account.BusinessProfile, &stripe.AccountBusinessProfile{}).Name, account.ID)
	return Standing{Name: name, CanCharge: account.ChargesEnabled, Complete: account.ChargesEnabled && account.DetailsSubmitted}, err
}

// SiteOf returns the id of the site for which the account of a verified Connect event was made, if any.
func SiteOf(ctx *plugin.Context, event Event) (string, error) {
	operator := platform(ctx)
	if event.Account == "" || event.mode() != operator.Mode {
		return "", nil
	}
	var account stripe.Account
	err := operator.send(get(nil, "/v1/accounts/%s", event.Account), &account)
	if isMissing(err) {
		return "", nil
	}
	return account.Metadata[siteKey], err
}
