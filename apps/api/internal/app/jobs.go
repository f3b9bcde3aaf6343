package app

import (
	"context"
	"encoding/json"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

const upkeepInterval = time.Minute

// jobs implements contracts.Jobs on the queue port.
type jobs struct {
	db    *db.DB
	queue queue.Queue
}

func (j jobs) Enqueue(ctx context.Context, kind string, payload any, runAt contracts.Time) error {
	tx, err := j.db.Tx(ctx)
	if err != nil {
		return err
	}
	job := queue.Job{Kind: kind}
	if job.Payload, err = json.Marshal(payload); err != nil {
		return err
	}
	if !runAt.IsZero() {
		job.RunAt = runAt.Std()
	}
	return j.queue.Enqueue(ctx, tx, job)
}

func (a *App) jobHandlers() map[string]queue.Handler {
	return map[string]queue.Handler{
		content.PublishJob: handle(a.Content.PublishDue),
	}
}

func handle[P any](do func(context.Context, P) error) queue.Handler {
	return func(ctx context.Context, attempt queue.Attempt) error {
		var payload P
		if err := json.Unmarshal(attempt.Payload, &payload); err != nil {
			return queue.Permanent(err)
		}
		return do(ctx, payload)
	}
}

// runUpkeep stores what this process has kept in memory. It is not a job, since no other process could do it.
func (a *App) runUpkeep(ctx context.Context) {
	for ticks := time.Tick(upkeepInterval); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
			if err := a.Tokens.SaveUses(ctx); err != nil && ctx.Err() == nil {
				a.options.Logger.Warn("could not record when tokens were used", "error", err)
			}
		}
	}
}
