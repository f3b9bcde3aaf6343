package app

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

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
	"github.com/pilcrow-cms/pilcrow/packages/ratelimit"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// jobs implements contracts.Jobs on the queue port.
type jobs struct {
	db     *db.DB
	queue  queue.Queue
	floods ratelimit.Limiter
}

func (j *jobs) Enqueue(ctx context.Context, job contracts.Job) error {
	tx, err := j.db.Tx(ctx)
	if err != nil {
		return err
	}
	stored := queue.Job{Kind: job.Kind, MaxAttempts: job.MaxAttempts}
	if stored.Payload, err = json.Marshal(job.Payload); err != nil {
		return err
	}
	// Past this many of one kind, a site's jobs give way to everybody else's.
	usual := ratelimit.Rate{Name: job.Kind, Count: 100, Period: time.Minute}
	stored.Bulk = j.floods.Take(usual, siteOf(stored.Payload), time.Now()).RetryAfter > 0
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
		for _, w := range a.watchers {
			handlers[kind] = watched(w, kind, handlers[kind])
		}
	}
	return handlers
}

func siteOf(payload json.RawMessage) string { return gjson.GetBytes(payload, "siteId").Str }

func watched(w watcher, kind string, handler queue.Handler) queue.Handler {
	return func(ctx context.Context, attempt queue.Attempt) error {
		ctx, done := w.Job(ctx, kind, siteOf(attempt.Payload))
		err := handler(ctx, attempt)
		done(err)
		return err
	}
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
			failed.SiteID = contracts.NullString(siteOf(attempt.Payload))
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
