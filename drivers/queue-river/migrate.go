package queueriver

import (
	"context"
	"database/sql"

	"github.com/riverqueue/river/rivermigrate"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
)

// migrationLock is an arbitrary key for PostgreSQL's advisory lock: "riverque" in ASCII.
const migrationLock int64 = 0x7269766572717565

func (q *riverQueue) migrate(ctx context.Context) error {
	migrator, err := rivermigrate.New(q.database, &rivermigrate.Config{Logger: quieten(q.options.Logger)})
	if err != nil {
		return err
	}
	// This look takes no lock, so it can fail while another process migrates.
	// A lasting failure shows again below.
	if applied, err := migrator.ExistingVersions(ctx); err == nil && len(applied) >= len(migrator.AllVersions()) {
		return nil
	}
	for {
		if done, err := q.migrateOneStep(ctx, migrator); done || err != nil {
			return err
		}
	}
}

// migrateOneStep picks and applies the next migration under a lock, which River
// does not take by itself.
func (q *riverQueue) migrateOneStep(ctx context.Context, migrator *rivermigrate.Migrator[*sql.Tx]) (done bool, err error) {
	// On SQLite, beginning is the lock.
	tx, err := q.options.DB.BeginTx(ctx, nil)
	if err != nil {
		return false, err
	}
	defer func() { _ = tx.Rollback() }()
	if q.options.Dialect == queue.Postgres {
		if err := lockPostgres(ctx, tx); err != nil {
			return false, err
		}
	}
	//nolint:staticcheck // Deprecated because some steps cannot share a transaction; here none do.
	result, err := migrator.MigrateTx(ctx, tx, rivermigrate.DirectionUp, &rivermigrate.MigrateOpts{MaxSteps: 1})
	if err != nil {
		return false, err
	}
	return len(result.Versions) == 0, tx.Commit()
}

func lockPostgres(ctx context.Context, tx *sql.Tx) error {
	if _, err := tx.ExecContext(ctx, "SELECT pg_advisory_xact_lock($1)", migrationLock); err != nil {
		return err
	}
	// A session remembers that a table was missing. Opening any table makes it
	// catch up with what others created while it waited; an advisory lock does not.
	_, err := tx.ExecContext(ctx, "SELECT FROM pg_catalog.pg_class LIMIT 0")
	return err
}
