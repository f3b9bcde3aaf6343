package queuetest

import (
	"context"
	"database/sql"
	"log/slog"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	_ "modernc.org/sqlite" // The "sqlite" driver.

	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

// fixture is one case's database and clock.
type fixture struct {
	*testing.T
	driver  queue.Driver
	dialect queue.Dialect
	address string
	logger  *slog.Logger
	// now is nil for the system clock.
	now func() time.Time
}

func newFixture(t *testing.T, driver queue.Driver, dialect queue.Dialect) *fixture {
	f := &fixture{T: t, driver: driver, dialect: dialect}
	if dialect == queue.Postgres {
		f.address = pgtest.URL(t)
		return f
	}
	f.address = filepath.Join(t.TempDir(), "queue.db") + "?_txlock=immediate&_pragma=busy_timeout(30000)"
	_, err := f.options().DB.ExecContext(t.Context(), "PRAGMA journal_mode = WAL")
	f.must(err)
	return f
}

func (f *fixture) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

// movableClock gives later queues a running clock, and returns the way to move it.
func (f *fixture) movableClock() (advance func(time.Duration)) {
	var offset atomic.Int64
	f.now = func() time.Time { return time.Now().Add(time.Duration(offset.Load())) }
	return func(by time.Duration) { offset.Add(int64(by)) }
}

// options opens a new pool, set up as the application's is.
func (f *fixture) options() queue.Options {
	options := queue.Options{Dialect: f.dialect, Logger: f.logger, Now: f.now}
	if f.dialect == queue.Postgres {
		config, err := pgx.ParseConfig(f.address)
		f.must(err)
		config.DefaultQueryExecMode = pgx.QueryExecModeExec
		options.DB, options.URL = stdlib.OpenDB(*config), f.address
	} else {
		var err error
		options.DB, err = sql.Open("sqlite", f.address)
		f.must(err)
		options.DB.SetMaxOpenConns(1)
	}
	f.Cleanup(func() { f.must(options.DB.Close()) })
	return options
}

// node is a queue with a pool of its own, as in a separate process.
type node struct {
	queue.Queue
	*fixture
	db     *sql.DB
	closed bool
}

func (f *fixture) open() *node {
	f.Helper()
	options := f.options()
	opened, err := f.driver(f.Context(), options)
	f.must(err)
	n := &node{Queue: opened, fixture: f, db: options.DB}
	f.Cleanup(func() {
		if !n.closed {
			f.must(n.closeWithin(patience))
		}
	})
	return n
}

func (n *node) closeWithin(limit time.Duration) error {
	n.closed = true
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	return n.Close(ctx)
}

func (n *node) enqueue(jobs ...queue.Job) {
	n.Helper()
	n.must(n.tryEnqueue((*sql.Tx).Commit, jobs...))
}

func (n *node) tryEnqueue(end func(*sql.Tx) error, jobs ...queue.Job) error {
	tx, err := n.db.BeginTx(n.Context(), nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	for _, job := range jobs {
		if err := n.Enqueue(n.Context(), tx, job); err != nil {
			return err
		}
	}
	return end(tx)
}
