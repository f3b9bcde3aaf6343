package db

import (
	"context"

	"github.com/uptrace/bun"
)

// OnQuery has observe called with each statement, for tests that count them. Call it before the database is in use.
func (d *DB) OnQuery(observe func(statement string)) {
	d.observe = observe
	d.reader, d.writer = d.reader.WithQueryHook(observer(observe)), d.writer.WithQueryHook(observer(observe))
}

type observer func(statement string)

func (observer) BeforeQuery(ctx context.Context, _ *bun.QueryEvent) context.Context { return ctx }

func (o observer) AfterQuery(_ context.Context, event *bun.QueryEvent) { o(event.Query) }
