package queuetest

import (
	"context"
	"database/sql"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
)

func startContext(f *fixture) {
	n := f.open()
	ctx, cancel := context.WithCancel(f.Context())
	states := make(chan error, 1)
	got := n.startWith(ctx, func(ctx context.Context, _ queue.Attempt) error {
		states <- ctx.Err()
		return nil
	})
	cancel()
	n.enqueue(job("afterwards"))
	got.expect("afterwards", 1)
	f.must(<-states)
}

func closeWaits(f *fixture) {
	n := f.open()
	finished := make(chan error, 1)
	got := n.start(func(ctx context.Context, _ queue.Attempt) error {
		time.Sleep(quiet / 2)
		finished <- ctx.Err()
		return nil
	})
	n.enqueue(job("slow"))
	got.expect("slow", 1)
	f.must(n.closeWithin(patience))
	select {
	case err := <-finished:
		f.must(err)
	default:
		f.Fatal("Close returned while the job ran")
	}
	f.open().start(succeed).expectNone()
}

func closeCancels(f *fixture) {
	n := f.open()
	got := n.start(func(ctx context.Context, _ queue.Attempt) error {
		<-ctx.Done()
		return sql.ErrTxDone // What cancelled work reports is not always the context's error.
	})
	once := job("interrupted")
	once.MaxAttempts = 1
	n.enqueue(once)
	got.expect("interrupted", 1)
	f.must(n.closeWithin(50 * time.Millisecond))
	f.open().start(succeed).expect("interrupted", 1)
}

func abandonedJob(f *fixture) {
	f.now = func() time.Time { return time.Now().Add(-10 * time.Minute) }
	dying := f.open()
	got := dying.start(func(ctx context.Context, _ queue.Attempt) error {
		<-ctx.Done()
		return ctx.Err()
	})
	dying.enqueue(job("abandoned"))
	got.expect("abandoned", 1)
	// Without its pool it can record nothing more, like a killed process.
	f.must(dying.db.Close())
	_ = dying.closeWithin(0)

	f.now = nil
	f.open().start(succeed).expect("abandoned", 2)
}
