// Package queue is the port for background jobs. Jobs live in the application's
// own database, so a job and the change that asked for it commit together.
package queue

import (
	"context"
	"database/sql"
	"encoding/json"
	"log/slog"
	"time"
)

// Driver opens a queue. It creates or upgrades its own tables, and is safe to
// call from several processes at once.
type Driver func(ctx context.Context, options Options) (Queue, error)

// Dialect names the kind of database.
type Dialect string

// The databases a driver must work on.
const (
	SQLite   Dialect = "sqlite"
	Postgres Dialect = "postgres"
)

// Options is what the application lends a driver.
type Options struct {
	Dialect Dialect
	// DB is the writing pool. On SQLite it has one connection, shared with the
	// application, so a driver must never wait for a second while holding it.
	DB *sql.DB
	// URL is PostgreSQL's connection string, for a driver that listens for notifications.
	URL string
	// Logger gets a warning for each failed attempt, and routine news only at
	// debug level. It may be nil.
	Logger *slog.Logger
	// Now decides when a job or a retry is due. Nil means the system clock.
	Now func() time.Time
}

// Queue stores jobs and runs each at least once, so handlers must be idempotent.
// An attempt that dies with its process counts as failed within minutes.
type Queue interface {
	// Enqueue stores job in tx: it runs if tx commits, and never otherwise.
	// It works without Start, for a process that leaves the work to another.
	Enqueue(ctx context.Context, tx *sql.Tx, job Job) error
	// Start begins to run jobs, each by the handler of its kind. It is called at
	// most once. Cancelling ctx afterwards does not stop the queue; Close does.
	// A job of a kind with no handler waits for a queue that has one.
	Start(ctx context.Context, handlers map[string]Handler) error
	// Close waits for running jobs until ctx ends, then cancels them. A cancelled
	// job runs again after the next Start. Close works without Start, too.
	Close(ctx context.Context) error
}

// DefaultMaxAttempts applies to a job that sets no limit of its own.
const DefaultMaxAttempts = 20

// Job is a piece of work to do later.
type Job struct {
	// Kind picks the handler, for example "content.publish".
	Kind string
	// Payload is a JSON object. The handler receives an equal one; empty means {}.
	Payload json.RawMessage
	// RunAt is the earliest time to run; zero means now. An idle queue starts a
	// job within a second of it, or of Start if it fell due while nothing ran.
	RunAt time.Time
	// MaxAttempts bounds the tries; zero means DefaultMaxAttempts.
	MaxAttempts int
	// Bulk marks one of a flood, which should wait while other jobs are due. A driver may ignore it.
	Bulk bool
}

// Attempt is one try at a job.
type Attempt struct {
	Payload json.RawMessage
	// Number counts from 1.
	Number int
	// Last reports that a failure will not be tried again.
	Last bool
}

// Handler does a job. An error or a panic is tried again after a pause that
// starts at about a second and grows, unless the error is marked Permanent.
type Handler func(ctx context.Context, attempt Attempt) error
