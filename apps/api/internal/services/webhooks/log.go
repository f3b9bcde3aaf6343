package webhooks

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Log returns a page of a webhook's deliveries, newest first. An empty status picks all.
func (s *Service) Log(ctx context.Context, who contracts.Actor, id string, status contracts.WebhookStatus, request paging.Request) (page contracts.Page[contracts.WebhookDelivery], err error) {
	var issues contracts.Issues
	size := issues.PageSize(request.Limit)
	hook, err := s.Get(ctx, who, id)
	if err := cmp.Or(err, issues.Err()); err != nil {
		return page, err
	}
	return paging.Read("deliveries", request.Cursor, size, contracts.WebhookDelivery.Key, func(after string, limit int) ([]contracts.WebhookDelivery, error) {
		return s.Deliveries.Before(ctx, hook, status, after, limit)
	})
}

// Test sends a message that tells of no change.
func (s *Service) Test(ctx context.Context, who contracts.Actor, id string) (delivery contracts.WebhookDelivery, err error) {
	err = s.with(ctx, who, id, func(ctx context.Context, hook contracts.Webhook) error {
		delivery, err = s.queueNew(ctx, hook, contracts.WebhookTested, contracts.Details{"id": hook.ID, "siteId": hook.SiteID})
		return cmp.Or(err, s.emit(ctx, who, contracts.WebhookTested, hook))
	})
	return delivery, err
}

// Redeliver sends a message again, as a new item of the log.
func (s *Service) Redeliver(ctx context.Context, who contracts.Actor, id, deliveryID string) (delivery contracts.WebhookDelivery, err error) {
	err = s.with(ctx, who, id, func(ctx context.Context, hook contracts.Webhook) error {
		old, found, err := s.Deliveries.Get(ctx, who.SiteID, deliveryID)
		if !found || old.WebhookID != hook.ID {
			return cmp.Or(err, contracts.ErrNoSuch("delivery"))
		}
		delivery, err = s.queue(ctx, hook, contracts.WebhookDelivery{MessageID: old.MessageID, Event: old.Event, Payload: old.Payload})
		return cmp.Or(err, s.emit(ctx, who, contracts.WebhookRedelivered, hook))
	})
	return delivery, err
}

func (s *Service) queueNew(ctx context.Context, hook contracts.Webhook, event contracts.Action, data contracts.Details) (contracts.WebhookDelivery, error) {
	payload, err := contracts.EncodeJSON(struct {
		Type      contracts.Action  `json:"type"`
		Timestamp contracts.Time    `json:"timestamp"`
		Data      contracts.Details `json:"data"`
	}{event, s.Now(), data})
	if err != nil {
		return contracts.WebhookDelivery{}, err
	}
	return s.queue(ctx, hook, contracts.WebhookDelivery{MessageID: "msg_" + contracts.NewID(), Event: string(event), Payload: string(payload)})
}

func (s *Service) queue(ctx context.Context, hook contracts.Webhook, delivery contracts.WebhookDelivery) (contracts.WebhookDelivery, error) {
	if !hook.Enabled {
		return delivery, contracts.Conflict.Errorf("This webhook is turned off.")
	}
	delivery.Owned, delivery.WebhookID, delivery.Status = s.Own(contracts.Actor{SiteID: hook.SiteID}), hook.ID, contracts.WebhookPending
	return delivery, s.schedule(ctx, delivery)
}

// schedule stores a pending delivery with the job for its next attempt.
func (s *Service) schedule(ctx context.Context, d contracts.WebhookDelivery) error {
	if err := s.Deliveries.Save(ctx, d); err != nil {
		return err
	}
	return s.Jobs.Enqueue(ctx, contracts.Job{Kind: DeliverJob, Payload: Attempt{d.SiteID, d.ID, d.Attempts + 1}, RunAt: d.NextAttemptAt})
}
