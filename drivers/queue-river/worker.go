package queueriver

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"
	"strings"

	"github.com/riverqueue/river"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
)

// worker runs one kind of job, and turns the outcome into River's terms.
type worker struct {
	river.WorkerDefaults[arguments]
	handler queue.Handler
	logger  *slog.Logger
	leases  *leases
}

func (w *worker) Work(ctx context.Context, job *river.Job[arguments]) error {
	defer w.leases.hold(job.ID)()
	attempt := queue.Attempt{
		Payload: json.RawMessage(job.Args.Payload),
		Number:  job.Attempt,
		Last:    job.Attempt >= job.MaxAttempts,
	}
	err := w.try(ctx, attempt)
	if err == nil {
		return nil
	}
	// Close cancelled it. River gives the attempt back only for this very error,
	// and a handler may report another, such as a transaction that has ended.
	if errors.Is(ctx.Err(), context.Canceled) {
		return ctx.Err()
	}
	permanent := queue.IsPermanent(err)
	w.logger.WarnContext(ctx, "job failed",
		"kind", job.Kind, "job", job.ID, "attempt", attempt.Number, "retry", !permanent && !attempt.Last, "error", err)
	// River records the text in jsonb, where a NUL would fail a whole batch of results.
	recorded := errors.New(strings.ReplaceAll(err.Error(), "\x00", `\x00`))
	if permanent {
		return river.JobCancel(recorded)
	}
	return recorded
}

func (w *worker) try(ctx context.Context, attempt queue.Attempt) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = fmt.Errorf("panic: %v\n%s", value, debug.Stack())
		}
	}()
	return w.handler(ctx, attempt)
}
