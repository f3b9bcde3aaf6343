package ledger

import (
	"errors"
	"slices"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// Reader is somebody who has signed in or bought. They have no account in Pilcrow, and their id is their address in lower case.
type Reader struct {
	Email      string     `json:"email"`
	CreatedAt  time.Time  `json:"createdAt"`
	SignedInAt *time.Time `json:"signedInAt,omitempty"`
}

// Enrol adds a reader who is not there yet.
func Enrol(ctx *plugin.Context, email string) error {
	return Add(ctx, Readers, email, Reader{Email: email, CreatedAt: Now(ctx)})
}

// Add stores a record unless there is one of that id.
func Add(ctx *plugin.Context, collection, id string, record any) error {
	err := ctx.Commit(plugin.Write{Collection: collection, ID: id, Data: record, IfAbsent: true})
	if errors.Is(err, plugin.ErrChanged) {
		return nil
	}
	return err
}

// Holdings is all that a reader has bought, the newest first.
type Holdings struct {
	Subscriptions []Subscription
	Orders        []Order
}

// HoldingsOf is empty for a site that is not connected.
func HoldingsOf(ctx *plugin.Context, mode Mode, email string) (h Holdings, err error) {
	if mode == "" || email == "" {
		return h, nil
	}
	if h.Subscriptions, err = Of[Subscription](ctx, Subscriptions, mode, email); err == nil {
		h.Orders, err = Of[Order](ctx, Orders, mode, email)
	}
	return h, err
}

// Products is the ids of those that give access now.
func (h Holdings) Products(now time.Time) []string {
	var ids []string
	for _, subscription := range h.Subscriptions {
		if subscription.Grants(now) {
			ids = append(ids, subscription.Products...)
		}
	}
	for _, order := range h.Orders {
		for _, item := range order.Items {
			if order.Status.Grants() {
				ids = append(ids, item.Product)
			}
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}
