package queuetest

import (
	"context"
	"database/sql"
	"strconv"
	"sync"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
)

func concurrentOpen(f *fixture) {
	var opening sync.WaitGroup
	for range 6 {
		options := f.options()
		opening.Go(func() {
			opened, err := f.driver(f.Context(), options)
			if err == nil {
				err = opened.Close(f.Context())
			}
			if err != nil {
				f.Error(err)
			}
		})
	}
	opening.Wait()
	n := f.open()
	n.enqueue(job("usable"))
	n.start(succeed).expect("usable", 1)
}

func concurrentQueues(f *fixture) {
	const jobs = 100
	nodes := []*node{f.open(), f.open()}
	_, err := nodes[0].db.ExecContext(f.Context(), "CREATE TABLE runs (payload text)")
	f.must(err)
	var enqueuing sync.WaitGroup
	for i, n := range nodes {
		// The handlers write through the pool that the queue uses, as real ones do.
		n.start(func(ctx context.Context, a queue.Attempt) error {
			_, err := n.db.ExecContext(ctx, "INSERT INTO runs VALUES ($1)", string(a.Payload))
			return err
		})
		enqueuing.Go(func() {
			for number := i; number < jobs; number += len(nodes) {
				if err := n.tryEnqueue((*sql.Tx).Commit, job(strconv.Itoa(number))); err != nil {
					f.Error(err)
				}
			}
		})
	}
	enqueuing.Wait()

	var runs, distinct int
	count := func() {
		f.must(nodes[0].db.QueryRowContext(f.Context(), "SELECT count(*), count(DISTINCT payload) FROM runs").Scan(&runs, &distinct))
	}
	for deadline := time.Now().Add(patience); distinct < jobs && time.Now().Before(deadline); count() {
		time.Sleep(20 * time.Millisecond)
	}
	for _, n := range nodes {
		f.must(n.closeWithin(patience))
	}
	if count(); runs != jobs || distinct != jobs {
		f.Errorf("%d runs of %d different jobs, want %d of each", runs, distinct, jobs)
	}
}
