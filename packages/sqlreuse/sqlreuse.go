// Package sqlreuse keeps SQLite from parsing the same statement again and again, for a query builder that
// writes values into the text. It lifts the texts out as parameters, and keeps what is left prepared.
// Its connections also end a transaction for good when SQLite does.
package sqlreuse

import (
	"context"
	"database/sql/driver"
	"errors"

	"modernc.org/sqlite"
)

// maxStatements bounds what one connection keeps. Past it, it begins again.
const maxStatements = 150

// Connector opens connections that reuse their statements.
type Connector struct {
	SQLite driver.Driver
	DSN    string
	// Kept is texts to leave in place: those of partial indexes, which SQLite must see to plan with them.
	Kept []string
	// Uninterrupted lets a statement that has begun finish, since interrupting a write rolls back its whole transaction.
	Uninterrupted bool
}

// Driver implements driver.Connector.
func (c Connector) Driver() driver.Driver { return c.SQLite }

// Connect implements driver.Connector.
func (c Connector) Connect(context.Context) (driver.Conn, error) {
	opened, err := c.SQLite.Open(c.DSN)
	if err != nil {
		return nil, err
	}
	made := &conn{fullConn: opened.(fullConn), options: c, byShape: map[string]*statement{}}
	made.RegisterRollbackHook(made.noteRollback)
	return made, nil
}

type fullConn interface {
	driver.Conn
	driver.ConnBeginTx
	driver.ConnPrepareContext
	driver.ExecerContext
	driver.QueryerContext
	driver.Pinger
	driver.SessionResetter
	driver.Validator
	RegisterRollbackHook(sqlite.RollbackHookFn)
}

type fullStmt interface {
	driver.Stmt
	driver.StmtExecContext
	driver.StmtQueryContext
}

type statement struct {
	fullStmt
	// busy is set while its rows are open.
	busy bool
}

// conn needs no lock: database/sql holds one around every call.
type conn struct {
	fullConn
	options Connector
	byShape map[string]*statement
	open    *transaction
}

// reusable returns nil for a query that must run as it is. That includes one that does not prepare, which then says why.
func (c *conn) reusable(ctx context.Context, query string, args []driver.NamedValue) (*statement, []driver.NamedValue) {
	if len(args) > 0 {
		return nil, nil
	}
	shape, texts, ok := lift(query, c.options.Kept)
	if !ok {
		return nil, nil
	}
	s := c.byShape[shape]
	if s == nil {
		prepared, err := c.PrepareContext(ctx, shape)
		if err != nil {
			return nil, nil
		}
		if len(c.byShape) >= maxStatements {
			_ = c.release() // closing a statement only repeats its last error
		}
		s = &statement{fullStmt: prepared.(fullStmt)}
		c.byShape[shape] = s
	}
	if s.busy {
		return nil, nil
	}
	return s, texts
}

func (c *conn) release() (err error) {
	for shape, s := range c.byShape {
		if !s.busy {
			err = errors.Join(err, s.Close())
			delete(c.byShape, shape)
		}
	}
	return err
}

func (c *conn) Close() error {
	c.RegisterRollbackHook(nil) // the driver would keep it
	return errors.Join(c.release(), c.fullConn.Close())
}

func (c *conn) watching(ctx context.Context) context.Context {
	if c.options.Uninterrupted {
		return context.Background()
	}
	return ctx
}

func (c *conn) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Result, error) {
	return guarded(c, func() (driver.Result, error) { return c.exec(c.watching(ctx), query, args) })
}

func (c *conn) exec(ctx context.Context, query string, args []driver.NamedValue) (driver.Result, error) {
	if s, texts := c.reusable(ctx, query, args); s != nil {
		return s.ExecContext(ctx, texts)
	}
	return c.fullConn.ExecContext(ctx, query, args)
}

func (c *conn) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Rows, error) {
	return guarded(c, func() (driver.Rows, error) { return c.query(c.watching(ctx), query, args) })
}

func (c *conn) query(ctx context.Context, query string, args []driver.NamedValue) (driver.Rows, error) {
	s, texts := c.reusable(ctx, query, args)
	if s == nil {
		return c.fullConn.QueryContext(ctx, query, args)
	}
	opened, err := s.QueryContext(ctx, texts)
	if err != nil {
		return nil, err
	}
	s.busy = true
	return rows{opened, s}, nil
}

type rows struct {
	driver.Rows
	of *statement
}

func (r rows) Close() error {
	r.of.busy = false
	return r.Rows.Close()
}
