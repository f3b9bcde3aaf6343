package webhooks

import (
	"cmp"
	"context"
	"math/rand/v2"
	"net/http"
	"time"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// DeliverJob is the kind of job that makes an Attempt.
const DeliverJob = "webhook.deliver"

// pauses is the wait after each failed attempt: about two days in all.
func pauses() []time.Duration {
	return []time.Duration{time.Second, 5 * time.Second, 30 * time.Second, 5 * time.Minute, 30 * time.Minute, 2 * time.Hour, 5 * time.Hour, 10 * time.Hour, 14 * time.Hour, 20 * time.Hour}
}

// Attempt is a job's payload.
type Attempt struct {
	SiteID     string `json:"siteId"`
	DeliveryID string `json:"deliveryId"`
	Number     int    `json:"number"`
}

// Deliver makes one attempt, and schedules the next if it fails. It does nothing for one that was made already.
func (s *Service) Deliver(ctx context.Context, attempt Attempt) error {
	hook, d, due, err := s.due(ctx, attempt)
	if !due {
		return err
	}
	if !hook.Enabled {
		d.Status, d.NextAttemptAt, d.Error = contracts.WebhookFailed, contracts.Time{}, "The webhook was turned off."
		return s.record(ctx, attempt, d)
	}
	leave, entered := s.lanes.enter(hook)
	if !entered {
		d.NextAttemptAt = s.Now().Add(jittered(time.Minute))
		return s.record(ctx, attempt, d)
	}
	outcome := s.post(ctx, hook, d)
	if leave(); ctx.Err() != nil {
		return ctx.Err()
	}
	d.Attempts, d.ResponseStatus, d.Response, d.Error, d.NextAttemptAt = attempt.Number, nil, outcome.body, outcome.fault, contracts.Time{}
	if outcome.status != 0 {
		d.ResponseStatus = &outcome.status
	}
	switch {
	case outcome.status/100 == 2:
		d.Status = contracts.WebhookDelivered
	case outcome.final || outcome.status == http.StatusGone || d.Attempts > len(pauses()):
		d.Status = contracts.WebhookFailed
	default:
		d.NextAttemptAt = s.Now().Add(jittered(max(pauses()[d.Attempts-1], outcome.retryAfter)))
	}
	return s.record(ctx, attempt, d)
}

// jittered keeps the retries of one outage from arriving together.
func jittered(pause time.Duration) time.Duration { return pause + rand.N(pause/4) }

func (s *Service) due(ctx context.Context, attempt Attempt) (hook contracts.Webhook, d contracts.WebhookDelivery, due bool, err error) {
	d, due, err = s.Deliveries.Get(ctx, attempt.SiteID, attempt.DeliveryID)
	if !due || d.Status != contracts.WebhookPending || d.Attempts >= attempt.Number {
		return hook, d, false, err
	}
	hook, due, err = s.Store.Get(ctx, d.SiteID, d.WebhookID)
	return hook, d, due, err
}

func (s *Service) record(ctx context.Context, attempt Attempt, d contracts.WebhookDelivery) error {
	err := s.InSite(ctx, d.SiteID, func(ctx context.Context) error {
		hook, _, due, err := s.due(ctx, attempt)
		if d.UpdatedAt = s.Now(); !due {
			return err
		}
		if d.Status == contracts.WebhookPending {
			return s.schedule(ctx, d)
		}
		if hook.Enabled && d.ResponseStatus != nil && *d.ResponseStatus == http.StatusGone {
			_, err = s.save(ctx, contracts.Actor{SiteID: d.SiteID, Via: contracts.ViaScheduler}, contracts.WebhookUpdated, hook, WebhookPatch{Enabled: new(false)})
		}
		return cmp.Or(err, s.Deliveries.Save(ctx, d))
	})
	if contracts.SiteNotFound.Matches(err) {
		return nil
	}
	return err
}
