package queuetest

import (
	"context"
	"encoding/json"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
)

const (
	kind = "test.work"
	// patience is long because a busy machine is not a failure.
	patience = time.Minute
	// quiet is the time in which the contract has a due job start.
	quiet = time.Second
)

// job makes a job that is told from others by its name.
func job(name string) queue.Job {
	return queue.Job{Kind: kind, Payload: json.RawMessage(`{"name":"` + name + `"}`)}
}

func jobAt(name string, runAt time.Time) queue.Job {
	delayed := job(name)
	delayed.RunAt = runAt
	return delayed
}

// attempt is a call of the handler.
type attempt struct {
	queue.Attempt
	name string
	at   time.Time
}

// attempts records the calls of a handler.
type attempts struct {
	t     *testing.T
	calls chan attempt
}

func succeed(context.Context, queue.Attempt) error { return nil }

// start runs the queue, recording each attempt before handler has it.
func (n *node) start(handler queue.Handler) attempts {
	n.Helper()
	return n.startWith(n.Context(), handler)
}

func (n *node) startWith(ctx context.Context, handler queue.Handler) attempts {
	n.Helper()
	record := attempts{t: n.T, calls: make(chan attempt, 1000)}
	n.must(n.Start(ctx, map[string]queue.Handler{kind: func(ctx context.Context, a queue.Attempt) error {
		var payload struct{ Name string }
		if err := json.Unmarshal(a.Payload, &payload); err != nil {
			payload.Name = err.Error()
		}
		record.calls <- attempt{Attempt: a, name: payload.Name, at: time.Now()}
		return handler(ctx, a)
	}}))
	return record
}

// expect waits for the next attempt, which must be the given try at the named job.
func (a attempts) expect(name string, number int) attempt {
	a.t.Helper()
	select {
	case got := <-a.calls:
		if got.name != name || got.Number != number {
			a.t.Fatalf("got attempt %d at %q, want attempt %d at %q", got.Number, got.name, number, name)
		}
		return got
	case <-time.After(patience):
		a.t.Fatalf("attempt %d at %q did not come", number, name)
		return attempt{}
	}
}

func (a attempts) expectNone() {
	a.t.Helper()
	select {
	case got := <-a.calls:
		a.t.Fatalf("got attempt %d at %q, want none", got.Number, got.name)
	case <-time.After(quiet):
	}
}
