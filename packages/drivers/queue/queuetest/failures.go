package queuetest

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
)

// errBroken quotes a stranger's bytes, which PostgreSQL would refuse to store.
var errBroken = errors.New("out of order: \x00\xff")

func fail(context.Context, queue.Attempt) error { return errBroken }

func retryError(f *fixture) { retry(f, func() error { return errBroken }) }

func retryPanic(f *fixture) { retry(f, func() error { panic(errBroken) }) }

func retry(f *fixture, firstOutcome func() error) {
	n := f.open()
	got := n.start(func(_ context.Context, a queue.Attempt) error {
		if a.Number == 1 {
			return firstOutcome()
		}
		return nil
	})
	n.enqueue(job("flaky"))
	first, second := got.expect("flaky", 1), got.expect("flaky", 2)
	if pause := second.at.Sub(first.at); pause < time.Second/2 {
		f.Errorf("tried again after only %v", pause)
	}
}

func permanentError(f *fixture) {
	advance := f.movableClock()
	n := f.open()
	got := n.start(func(context.Context, queue.Attempt) error {
		return fmt.Errorf("wrapped: %w", queue.Permanent(errBroken))
	})
	n.enqueue(job("hopeless"))
	got.expect("hopeless", 1)
	expectNoRetry(n, advance)
}

func maxAttempts(f *fixture) {
	advance := f.movableClock()
	n := f.open()
	got := n.start(fail)
	limited := job("limited")
	limited.MaxAttempts = 2
	n.enqueue(limited)
	if first, second := got.expect("limited", 1), got.expect("limited", 2); first.Last || !second.Last {
		f.Errorf("Last was %t, then %t", first.Last, second.Last)
	}
	expectNoRetry(n, advance)
}

// expectNoRetry lets the failure be recorded, then looks past any pause before a retry.
func expectNoRetry(n *node, advance func(time.Duration)) {
	n.Helper()
	n.must(n.closeWithin(patience))
	advance(year)
	got := n.open().start(succeed)
	// A driver may hand out retries from a timer of its own, so wait longer.
	got.expectNone()
	got.expectNone()
}

func logging(f *fixture) {
	var log strings.Builder // The handler locks around its writes.
	f.logger = slog.New(slog.NewTextHandler(&log, nil))
	n := f.open()
	got := n.start(fail)
	once := job("logged")
	once.MaxAttempts = 1
	n.enqueue(once)
	got.expect("logged", 1)
	f.must(n.closeWithin(patience))

	warned := false
	for line := range strings.Lines(log.String()) {
		if strings.Contains(line, "level=INFO") {
			f.Errorf("logged %s", line)
		}
		if strings.Contains(line, "level=WARN") && strings.Contains(line, kind) && strings.Contains(line, "out of order") {
			warned = true
		}
	}
	if !warned {
		f.Errorf("no warning names the kind and the error in:\n%s", &log)
	}
}
