package db

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// wholeInstance stands where a site's id would, for changes that belong to no site.
const wholeInstance = "instance"

// instanceLockKey is "pilcrow" in ASCII, among PostgreSQL's advisory locks.
const instanceLockKey = 0x70696c63726f77

type transactionKey struct{}

type transaction struct {
	bun.Tx
	locked      []string
	afterCommit []func(context.Context)
}

func transactionIn(ctx context.Context) *transaction {
	tx, _ := ctx.Value(transactionKey{}).(*transaction)
	return tx
}

// Within implements contracts.Transactor.
func (d *DB) Within(ctx context.Context) bool { return transactionIn(ctx) != nil }

// InSite implements contracts.Transactor. A joined call has no savepoint: when it
// fails, its caller must fail too.
func (d *DB) InSite(ctx context.Context, siteID string, fn func(context.Context) error) error {
	if tx := transactionIn(ctx); tx != nil {
		return d.runLocked(ctx, tx, siteID, fn)
	}
	hooks, err := d.transact(ctx, siteID, fn)
	for _, hook := range hooks {
		hook(context.WithoutCancel(ctx))
	}
	return err
}

// InSiteAtLength implements contracts.Transactor. SQLite's cache has room for 256 pages, and changed ones
// push out the others, so without more each statement would read its indexes from the system again.
func (d *DB) InSiteAtLength(ctx context.Context, siteID string, fn func(context.Context) error) error {
	if d.Dialect != SQLite {
		return d.InSite(ctx, siteID, fn)
	}
	// These line up apart, so that however many imports run, an ordinary write waits for one batch.
	if !d.Within(ctx) {
		release, err := d.turns.take(ctx, longWrites)
		if err != nil {
			return err
		}
		defer release()
	}
	return d.InSite(ctx, siteID, func(ctx context.Context) error {
		const roomy, usual = "PRAGMA cache_size = 2048", "PRAGMA cache_size = -2000"
		if _, err := d.Conn(ctx).ExecContext(ctx, roomy); err != nil {
			return err
		}
		err := fn(ctx)
		_, failure := d.Conn(ctx).ExecContext(context.WithoutCancel(ctx), usual)
		return cmp.Or(err, failure)
	})
}

// InInstance implements contracts.Transactor. It may enclose InSite, but not the
// other way round, so that locks are always taken in one order.
func (d *DB) InInstance(ctx context.Context, fn func(context.Context) error) error {
	return d.InSite(ctx, wholeInstance, fn)
}

func (d *DB) transact(ctx context.Context, siteID string, fn func(context.Context) error) ([]func(context.Context), error) {
	tx := new(transaction)
	run := func(begun bun.Tx) error {
		tx.Tx = begun
		return d.runLocked(context.WithValue(ctx, transactionKey{}, tx), tx, siteID, fn)
	}
	var err error
	if d.Dialect == SQLite {
		err = d.inBatch(ctx, run)
	} else {
		err = d.alone(ctx, siteID, run)
	}
	if isBusy(err) {
		return nil, contracts.Busy.Errorf("Another process, such as an import, has been writing to the database for a long time. Nothing was changed; try again.")
	}
	if err != nil {
		return nil, err
	}
	return tx.afterCommit, nil
}

func (d *DB) alone(ctx context.Context, siteID string, fn func(bun.Tx) error) error {
	// Waiting here costs no connection, so a busy site cannot drain the pool.
	release, err := d.turns.take(ctx, siteID)
	if err != nil {
		return err
	}
	defer release()
	return d.writer.RunInTx(ctx, nil, func(_ context.Context, tx bun.Tx) error { return fn(tx) })
}

func (d *DB) runLocked(ctx context.Context, tx *transaction, siteID string, fn func(context.Context) error) error {
	if !slices.Contains(tx.locked, siteID) {
		if err := d.lock(ctx, tx, siteID); err != nil {
			return err
		}
		tx.locked = append(tx.locked, siteID)
	}
	return fn(ctx)
}

// lock makes other processes wait their turn. SQLite's one write lock already does.
func (d *DB) lock(ctx context.Context, tx *transaction, siteID string) error {
	if siteID == wholeInstance {
		if d.Dialect == SQLite {
			return nil
		}
		_, err := tx.ExecContext(ctx, "SELECT pg_advisory_xact_lock(?)", int64(instanceLockKey))
		return err
	}
	query := "SELECT 1 FROM _pilcrow_sites WHERE id = ?" + d.Dialect.Pick("", " FOR NO KEY UPDATE")
	err := tx.QueryRowContext(ctx, query, siteID).Scan(new(int))
	return OrMissing(err, contracts.SiteNotFound.Errorf("This site no longer exists."))
}

// AfterCommit runs fn once the transaction in ctx has committed, or at once outside one.
func (d *DB) AfterCommit(ctx context.Context, fn func(context.Context)) {
	if tx := transactionIn(ctx); tx != nil {
		tx.afterCommit = append(tx.afterCommit, fn)
		return
	}
	fn(ctx)
}

// Tx is the transaction in ctx, for the job queue to write in.
func (d *DB) Tx(ctx context.Context) (*sql.Tx, error) {
	if tx := transactionIn(ctx); tx != nil {
		return tx.Tx.Tx, nil
	}
	return nil, fmt.Errorf("no transaction is open: %w", sql.ErrTxDone)
}

// OrMissing puts refusal in the place of "no rows".
func OrMissing(err, refusal error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return refusal
	}
	return err
}

// Found tells "no rows" from a failure.
func Found(err error) (bool, error) {
	return err == nil, OrMissing(err, nil)
}
