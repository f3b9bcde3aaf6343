// Package ledger is what the plugin stores, and the access that follows from it. It never calls Stripe.
package ledger

import (
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// The storage collections.
const (
	Rules         = "rules"
	Readers       = "readers"
	Links         = "links"
	Sessions      = "sessions"
	Mailboxes     = "mailboxes"
	Customers     = "customers"
	Subscriptions = "subscriptions"
	Orders        = "orders"
	Payments      = "payments"
	// These have a record for each Mode.
	Catalogues = "catalogues"
	Accounts   = "accounts"
	Counters   = "counters"
)

// Storage declares them.
func Storage() map[string]plugin.Indexes {
	expiry, newest, ofReader := plugin.Index{"expiresAt"}, plugin.Index{"mode", "createdAt"}, plugin.Index{"mode", "email", "createdAt"}
	return map[string]plugin.Indexes{
		Rules:         {Indexes: []plugin.Index{{"kind"}}, Cacheable: true},
		Readers:       {Indexes: []plugin.Index{{"email"}, {"createdAt"}}},
		Links:         {Indexes: []plugin.Index{expiry}},
		Sessions:      {Indexes: []plugin.Index{expiry, {"email"}}},
		Mailboxes:     {Indexes: []plugin.Index{expiry}},
		Customers:     {Indexes: []plugin.Index{ofReader}},
		Subscriptions: {Indexes: []plugin.Index{ofReader, {"mode", "status", "periodEnd"}}},
		Orders:        {Indexes: []plugin.Index{ofReader, newest, {"mode", "number"}, {"mode", "toShip", "createdAt"}}},
		Payments:      {Indexes: []plugin.Index{newest}},
		Catalogues:    {},
		Accounts:      {},
		Counters:      {},
	}
}

// Mode is Stripe's. What was bought in one counts for nothing in the other.
type Mode string

// The modes. A site that is not connected has neither.
const (
	Live Mode = "live"
	Test Mode = "test"
)

// At is a time as it is stored: in UTC and in whole seconds, so that its text sorts.
func At(unix int64) time.Time { return time.Unix(unix, 0).UTC() }

// Now is the time as it is stored.
func Now(ctx *plugin.Context) time.Time { return At(ctx.Now().Unix()) }

// Get returns a record, or nil.
func Get[T any](ctx *plugin.Context, collection, id string) (*T, error) {
	var record T
	if found, err := ctx.Storage(collection).Get(id, &record); !found || err != nil {
		return nil, err
	}
	return &record, nil
}

// Of returns a reader's customers, subscriptions or orders, the newest first.
func Of[T any](ctx *plugin.Context, collection string, mode Mode, email string) (all []T, _ error) {
	query := plugin.Query{Where: plugin.Where{"mode": mode, "email": email}, OrderBy: []string{"-createdAt"}}
	for record, err := range plugin.Every[T](ctx.Storage(collection), query) {
		if err != nil {
			return nil, err
		}
		all = append(all, record)
	}
	return all, nil
}

// Erase deletes the records that meet a condition.
func Erase(ctx *plugin.Context, collection string, where plugin.Where) error {
	for {
		page, err := ctx.Storage(collection).Query(plugin.Query{Where: where, Limit: 500})
		if err != nil || len(page.Items) == 0 {
			return err
		}
		if _, err := ctx.Storage(collection).Delete(plugin.IDs(page.Items)...); err != nil {
			return err
		}
	}
}
