package queuetest

import (
	"sync/atomic"
	"time"
)

const year = 365 * 24 * time.Hour

func delayedJob(f *fixture) {
	n := f.open()
	got := n.start(succeed)
	// West of UTC, a time stored without its zone would fall due hours early.
	runAt := time.Now().Add(1200 * time.Millisecond).In(time.FixedZone("", -8*3600))
	n.enqueue(jobAt("delayed", runAt))
	late := got.expect("delayed", 1).at.Sub(runAt)
	if late < 0 {
		f.Errorf("started %v early", -late)
	}
	f.Logf("started %v after RunAt", late)
}

func givenClock(f *fixture) {
	var now atomic.Pointer[time.Time]
	now.Store(new(time.Now()))
	f.now = func() time.Time { return *now.Load() }
	n := f.open()
	got := n.start(succeed)
	runAt := f.now().Add(5 * year).Truncate(time.Second)
	n.enqueue(jobAt("future", runAt), job("at once"))
	got.expect("at once", 1)

	now.Store(new(runAt.Add(-time.Microsecond)))
	got.expectNone()
	now.Store(&runAt)
	got.expect("future", 1)
	n.enqueue(jobAt("overdue", runAt.Add(-year)))
	got.expect("overdue", 1)
}

func restart(f *fixture) {
	advance := f.movableClock()
	before := f.open()
	got := before.start(succeed)
	before.enqueue(job("done"), jobAt("due while down", f.now().Add(time.Hour)), jobAt("due later", f.now().Add(3*time.Hour)))
	got.expect("done", 1)
	f.must(before.closeWithin(patience))

	advance(2 * time.Hour)
	got = f.open().start(succeed)
	got.expect("due while down", 1)
	got.expectNone()
	advance(2 * time.Hour)
	got.expect("due later", 1)
}
