package queueriver

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"time"
	"unicode/utf8"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
)

// arguments is what River stores for a job.
type arguments struct {
	kind string
	// Payload is JSON kept as text, since jsonb refuses \u0000 and rewrites numbers.
	Payload string `json:"payload"`
}

func (a arguments) Kind() string { return a.kind }

func (q *riverQueue) Enqueue(ctx context.Context, tx *sql.Tx, job queue.Job) error {
	if len(job.Payload) == 0 {
		job.Payload = json.RawMessage("{}")
	}
	due := clock(q.options.Now).dueAt(job.RunAt)
	err := check(job, due)
	if err == nil {
		_, err = q.inserter.InsertTx(ctx, tx, arguments{kind: job.Kind, Payload: string(job.Payload)},
			&river.InsertOpts{MaxAttempts: job.MaxAttempts, ScheduledAt: due, Priority: priorityOf(job)})
	}
	if err != nil {
		return fmt.Errorf("enqueue a %q job: %w", job.Kind, err)
	}
	return nil
}

func priorityOf(job queue.Job) int {
	if job.Bulk {
		return river.PriorityDefault + 1
	}
	return river.PriorityDefault
}

func check(job queue.Job, due time.Time) error {
	switch {
	case job.Kind == "":
		return errors.New("it has no kind")
	case !utf8.Valid(job.Payload) || !json.Valid(job.Payload) || bytes.TrimSpace(job.Payload)[0] != '{':
		return errors.New("the payload is not a JSON object")
	case job.MaxAttempts < 0 || job.MaxAttempts > math.MaxInt16:
		return fmt.Errorf("MaxAttempts must be from 0 to %d", math.MaxInt16)
	case due.Year() > 9999: // SQLite compares times as text.
		return errors.New("RunAt is past the year 9999")
	}
	return nil
}

// bypassScheduler stores a delayed job as available. Fetching still waits for its
// time, but not for a leader to promote it, which takes 5 s, and 15 s more after a crash.
func bypassScheduler(_ context.Context, job *rivertype.JobInsertParams) error {
	job.State = rivertype.JobStateAvailable
	return nil
}
