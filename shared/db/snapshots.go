package db

import (
	"cmp"
	"context"
	"database/sql"
	"errors"

	"github.com/pilcrow-cms/pilcrow/packages/fairshare"
)

// Try implements contracts.Transactor.
func (d *DB) Try(ctx context.Context, fn func(context.Context) error) error {
	tx := transactionIn(ctx)
	if tx == nil {
		return fn(ctx)
	}
	if _, err := tx.ExecContext(ctx, "SAVEPOINT attempt"); err != nil {
		return err
	}
	hooks, locks := len(tx.afterCommit), len(tx.locked)
	err := fn(ctx)
	if err != nil {
		tx.afterCommit, tx.locked = tx.afterCommit[:hooks], tx.locked[:locks]
		if _, failure := tx.ExecContext(ctx, "ROLLBACK TO attempt"); failure != nil {
			return failure
		}
	}
	_, failure := tx.ExecContext(ctx, "RELEASE attempt")
	return cmp.Or(failure, err)
}

// Snapshot runs fn with reads that all see the database at one instant, and makes no writer wait.
// On PostgreSQL that can be the instant of another that is open, by its name. fn gets this one's.
func (d *DB) Snapshot(ctx context.Context, as string, fn func(ctx context.Context, name string) error) error {
	// An export can last as long as its reader is slow, so it has a share apart from its site's other reads.
	if party := fairshare.PartyOf(ctx); party != "" {
		ctx = fairshare.For(ctx, "snapshots for "+party)
	}
	return d.Share(ctx, func(ctx context.Context) error { return d.snapshot(ctx, as, fn) })
}

func (d *DB) snapshot(ctx context.Context, as string, fn func(ctx context.Context, name string) error) error {
	var options *sql.TxOptions
	if d.Dialect == Postgres {
		options = &sql.TxOptions{Isolation: sql.LevelRepeatableRead, ReadOnly: true}
	}
	tx, err := d.reader.BeginTx(ctx, options)
	if err != nil {
		return err
	}
	if as != "" && d.Dialect == Postgres {
		_, err = tx.ExecContext(ctx, "SET TRANSACTION SNAPSHOT ?", as)
	} else {
		err = tx.QueryRowContext(ctx, d.Dialect.Pick("SELECT COUNT(*) FROM _pilcrow_migrations", "SELECT pg_export_snapshot()")).Scan(&as)
	}
	if err == nil {
		err = fn(context.WithValue(ctx, transactionKey{}, &transaction{Tx: tx}), as)
	}
	if failure := tx.Rollback(); !errors.Is(failure, sql.ErrTxDone) {
		err = cmp.Or(err, failure)
	}
	return err
}

// Version is the number of the last migration.
func (d *DB) Version(ctx context.Context) (int, error) { return d.appliedMigrations(ctx) }
