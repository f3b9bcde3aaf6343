package db

import (
	"context"
	"database/sql"
	"strings"
	"time"

	"github.com/uptrace/bun"
)

// OnQuery has observe called with each statement, for tests that count them. Call it before the database is in use.
func (d *DB) OnQuery(observe func(statement string)) {
	d.observe = observe
	d.hook(func(_ context.Context, event *bun.QueryEvent) { observe(event.Query) })
}

// Trace is told of a statement that has ended. It gets only its first word, since the rest holds users' values.
type Trace func(ctx context.Context, operation string, began time.Time)

// TraceWith sets that. Call it before the database is in use.
func (d *DB) TraceWith(trace Trace) {
	d.trace = trace
	d.hook(func(ctx context.Context, event *bun.QueryEvent) {
		operation, _, _ := strings.Cut(strings.TrimSpace(event.Query), " ")
		trace(ctx, strings.TrimSpace(operation), event.StartTime)
	})
}

func (d *DB) hook(after observer) {
	d.reader, d.writer = d.reader.WithQueryHook(after), d.writer.WithQueryHook(after)
}

type observer func(context.Context, *bun.QueryEvent)

func (observer) BeforeQuery(ctx context.Context, _ *bun.QueryEvent) context.Context { return ctx }

func (o observer) AfterQuery(ctx context.Context, event *bun.QueryEvent) { o(ctx, event) }

// Stats describes the pool that reads use, and says how many of them wait for their site's share of it.
func (d *DB) Stats() (pool sql.DBStats, waiting int) {
	_, waiting = d.shares.Load()
	return d.reader.Stats(), waiting
}
