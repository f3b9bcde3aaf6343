// Package webhookrepo stores webhooks and the log of their deliveries.
package webhookrepo

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Webhooks holds webhooks, oldest first.
func Webhooks(d *db.DB) db.Shelf[contracts.Webhook] {
	return db.NewShelf[contracts.Webhook](d, "_pilcrow_webhooks", "name", "id")
}

// Deliveries holds deliveries, under the id of their webhook.
type Deliveries struct {
	db.Shelf[contracts.WebhookDelivery]
}

// NewDeliveries opens the shelf.
func NewDeliveries(d *db.DB) Deliveries {
	return Deliveries{db.NewShelf[contracts.WebhookDelivery](d, "_pilcrow_webhook_deliveries", "webhook_id", "id")}
}

// Before returns a webhook's deliveries before an id, newest first. An empty id or status picks all.
func (r Deliveries) Before(ctx context.Context, hook contracts.Webhook, status contracts.WebhookStatus, id string, limit int) ([]contracts.WebhookDelivery, error) {
	found := []contracts.WebhookDelivery{}
	err := r.Select(ctx, &found).Where("site_id = ?0 AND webhook_id = ?1 AND (?2 = '' OR status = ?2) AND (?3 = '' OR id < ?3)", hook.SiteID, hook.ID, status, id).
		OrderExpr("id DESC").Limit(int64(limit)).Scan(ctx)
	return found, err
}
