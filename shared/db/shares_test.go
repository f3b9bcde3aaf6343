package db_test

import (
	"context"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/fairshare"
	"github.com/pilcrow-cms/pilcrow/shared/db"
	"github.com/pilcrow-cms/pilcrow/shared/db/dbtest"
)

func TestOnePartysSlowQueriesLeaveConnectionsForAnother(t *testing.T) {
	dbtest.OnBoth(t, func(t *testing.T, at db.Location) {
		d := dbtest.Open(t, at)
		endless := d.Dialect.Pick("WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT COUNT(*) FROM n", "SELECT 1 FROM pg_sleep(600)")
		noisy, stop := context.WithCancel(fairshare.For(t.Context(), "noisy"))
		var all sync.WaitGroup
		const queries = 200
		for range queries {
			all.Go(func() { _ = d.Conn(noisy).NewRaw(endless).Scan(noisy, new(int)) })
		}
		defer all.Wait()
		defer stop()

		quiet, cancel := context.WithTimeout(fairshare.For(t.Context(), "quiet"), time.Minute)
		defer cancel()
		for pool, waiting := d.Stats(); pool.InUse+waiting < queries && quiet.Err() == nil; pool, waiting = d.Stats() {
			time.Sleep(10 * time.Millisecond)
		}
		if err := d.Conn(quiet).NewRaw("SELECT 1").Scan(quiet, new(int)); err != nil {
			t.Errorf("another party's read got %v", err)
		}
	})
}

func TestAWriteWaitsForOneLongTransactionHoweverManyAreWaiting(t *testing.T) {
	d := dbtest.Open(t, dbtest.Empty(t, db.SQLite))
	var siteID string
	if err := d.Conn(t.Context()).NewRaw("SELECT id FROM _pilcrow_sites").Scan(t.Context(), &siteID); err != nil {
		t.Fatal(err)
	}
	var begun atomic.Int32
	var all sync.WaitGroup
	defer all.Wait()
	const long = 20
	for range long {
		all.Go(func() {
			_ = d.InSiteAtLength(t.Context(), siteID, func(context.Context) error {
				begun.Add(1)
				time.Sleep(100 * time.Millisecond)
				return nil
			})
		})
	}
	for begun.Load() < 2 {
		time.Sleep(time.Millisecond)
	}
	if err := d.InSite(t.Context(), siteID, func(context.Context) error { return nil }); err != nil || begun.Load() == long {
		t.Errorf("it went after all %d of them: %v", begun.Load(), err)
	}
}

func TestACancelledReadKeepsItsConnection(t *testing.T) {
	d := dbtest.Open(t, dbtest.Empty(t, db.Postgres))
	backend := func() (pid int) {
		if err := d.Conn(t.Context()).NewRaw("SELECT pg_backend_pid()").Scan(t.Context(), &pid); err != nil {
			t.Fatal(err)
		}
		return pid
	}
	before := backend()
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if err := d.Conn(ctx).NewRaw("SELECT 1 FROM pg_sleep(600)").Scan(ctx, new(int)); err == nil || backend() != before {
		t.Errorf("after %v, the next read has another connection", err)
	}
}
