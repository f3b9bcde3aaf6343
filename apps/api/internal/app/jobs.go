package app

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/auth"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/imports"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/mail"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/pluginrun"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/releases"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/webhooks"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// jobs implements contracts.Jobs on the queue port.
type jobs struct {
	db    *db.DB
	queue queue.Queue
}

func (j jobs) Enqueue(ctx context.Context, job contracts.Job) error {
	tx, err := j.db.Tx(ctx)
	if err != nil {
		return err
	}
	stored := queue.Job{Kind: job.Kind, MaxAttempts: job.MaxAttempts}
	if stored.Payload, err = json.Marshal(job.Payload); err != nil {
		return err
	}
	if !job.RunAt.IsZero() {
		stored.RunAt = job.RunAt.Std()
	}
	return j.queue.Enqueue(ctx, tx, stored)
}

func (a *App) jobHandlers() map[string]queue.Handler {
	handlers := map[string]queue.Handler{
		content.PublishJob:  handle(a.Content.PublishDue),
		releases.PublishJob: handle(a.Releases.PublishDue),
		auth.LinkJob:        handle(a.Auth.SendLink),
		media.CollectJob:    handle(a.Media.Collect),
		media.AbandonJob:    handle(a.Media.Abandon),
		media.PurgeJob:      handle(a.Media.Purge),
		webhooks.DeliverJob: handle(a.Webhooks.Deliver),
		imports.WatchJob:    handle(a.Imports.Watch),
		imports.ExpireJob:   handle(a.Imports.Expire),
		pluginrun.WakeJob:   handle(a.PluginRunner.Wake),
		mail.DeliverJob:     handleAttempt(a.Mail.Deliver),
	}
	for kind, handler := range handlers {
		handlers[kind] = a.keepingFailures(kind, handler)
	}
	return handlers
}

// keepingFailures records a job that the queue is about to give up on.
func (a *App) keepingFailures(kind string, handler queue.Handler) queue.Handler {
	return func(ctx context.Context, attempt queue.Attempt) error {
		err := handler(ctx, attempt)
		// A job that is cancelled as the process stops runs again.
		if err == nil || !attempt.Last && !queue.IsPermanent(err) || errors.Is(ctx.Err(), context.Canceled) {
			return err
		}
		failed := contracts.FailedJob{Kind: kind, Payload: string(attempt.Payload), Reason: err.Error(), Attempts: attempt.Number}
		// Mail may open an account, which is no site's business, and a purge outlives its site.
		if !slices.Contains([]string{auth.LinkJob, mail.DeliverJob, media.PurgeJob}, kind) {
			failed.SiteID = contracts.NullString(gjson.GetBytes(attempt.Payload, "siteId").Str)
		}
		return errors.Join(err, a.Failures.Record(context.WithoutCancel(ctx), failed))
	}
}

func handle[P any](do func(context.Context, P) error) queue.Handler {
	return handleAttempt(func(ctx context.Context, payload P, _ bool) error { return do(ctx, payload) })
}

func handleAttempt[P any](do func(ctx context.Context, payload P, last bool) error) queue.Handler {
	return func(ctx context.Context, attempt queue.Attempt) error {
		var payload P
		if err := json.Unmarshal(attempt.Payload, &payload); err != nil {
			return queue.Permanent(err)
		}
		return do(ctx, payload, attempt.Last)
	}
}
