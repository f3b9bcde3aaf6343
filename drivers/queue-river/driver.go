// Package queueriver runs the job queue on River, in SQLite or PostgreSQL.
package queueriver

import (
	"context"
	"database/sql"
	"fmt"
	"log/slog"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"
	"github.com/riverqueue/river/riverdriver/riversqlite"
	"github.com/riverqueue/river/rivertype"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
)

const (
	// pollInterval bounds how late a delayed job starts.
	pollInterval  = 400 * time.Millisecond
	fetchCooldown = 5 * time.Millisecond
	maxWorkers    = 10
	jobTimeout    = 2 * time.Minute
	// rescueAfter is when River gives up on a running job that the leases have left alone.
	rescueAfter = jobTimeout + time.Minute
)

// Driver returns the River driver. Its tables are named river_*. It runs ten
// jobs at a time, and cancels an attempt after two minutes.
func Driver() queue.Driver { return open }

func open(ctx context.Context, options queue.Options) (queue.Queue, error) {
	if options.Logger == nil {
		options.Logger = slog.New(slog.DiscardHandler)
	}
	if options.Now == nil {
		options.Now = time.Now
	}
	q := &riverQueue{options: options}
	switch options.Dialect {
	case queue.SQLite:
		q.database = riversqlite.New(options.DB)
	case queue.Postgres:
		q.database = riverdatabasesql.New(options.DB)
	default:
		return nil, fmt.Errorf("open the queue: unknown dialect %q", options.Dialect)
	}
	if err := q.migrate(ctx); err != nil {
		return nil, fmt.Errorf("migrate the queue's tables: %w", err)
	}
	var err error
	if q.inserter, err = river.NewClient(q.database, q.config()); err != nil {
		return nil, fmt.Errorf("open the queue: %w", err)
	}
	return q, nil
}

type riverQueue struct {
	options  queue.Options
	database riverdriver.Driver[*sql.Tx]
	// River fixes a client's workers when it is made, and they are known only at
	// Start. So one client inserts and another works.
	inserter *river.Client[*sql.Tx]
	runner   runner
}

func (q *riverQueue) config() *river.Config {
	return &river.Config{
		FetchCooldown:        fetchCooldown,
		FetchPollInterval:    pollInterval,
		FetchOnlyKnownKinds:  true,
		Hooks:                []rivertype.Hook{river.HookInsertBeginFunc(bypassScheduler)},
		JobTimeout:           jobTimeout,
		Logger:               quieten(q.options.Logger),
		MaxAttempts:          queue.DefaultMaxAttempts,
		RescueStuckJobsAfter: rescueAfter,
		Test:                 river.TestConfig{Time: clock(q.options.Now)},
	}
}
