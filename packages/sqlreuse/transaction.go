package sqlreuse

import (
	"context"
	"database/sql/driver"
	"errors"
)

// transaction refuses everything once SQLite has rolled it back by itself, as it may on a full disk.
// Each later statement would otherwise commit on its own, and leave half a change.
type transaction struct {
	driver.Tx
	on *conn
	// lost is set by the rollback, and then replaced with the error that caused it.
	lost error
}

var errRolledBack = errors.New("SQLite rolled the transaction back")

func (c *conn) BeginTx(ctx context.Context, options driver.TxOptions) (driver.Tx, error) {
	began, err := c.fullConn.BeginTx(ctx, options)
	if err != nil {
		return nil, err
	}
	c.open = &transaction{Tx: began, on: c}
	return c.open, nil
}

func (t *transaction) Commit() error {
	if t.on.open = nil; t.lost != nil {
		return t.lost
	}
	return t.Tx.Commit()
}

func (t *transaction) Rollback() error {
	if t.on.open = nil; t.lost != nil {
		return nil
	}
	return t.Tx.Rollback()
}

func (c *conn) noteRollback() {
	if c.open != nil && c.open.lost == nil {
		c.open.lost = errRolledBack
	}
}

// guarded runs a statement unless its transaction is lost.
func guarded[R any](c *conn, run func() (R, error)) (result R, err error) {
	if c.open != nil && c.open.lost != nil {
		return result, c.open.lost
	}
	if result, err = run(); err != nil && c.open != nil && c.open.lost != nil {
		c.open.lost = err
	}
	return result, err
}
