// Package db opens SQLite or PostgreSQL, migrates it, and runs transactions.
package db

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/packages/fairshare"
)

// Location says which database to open: PostgreSQL when URL is set, else SQLite at Path.
type Location struct {
	URL  string
	Path string
	// Connections is the size of PostgreSQL's pool, or zero for the usual.
	Connections int
}

// DB is an open, migrated database.
type DB struct {
	Dialect Dialect
	// On SQLite these are two pools: one connection that writes, several that cannot.
	writer, reader *bun.DB
	// quiet is the reader without its hooks. On PostgreSQL background is a pool apart, which no load can drain.
	quiet, background *bun.DB
	shares            fairshare.Pool
	trace             Trace
	observe           func(statement string)
	postgres          *pgx.ConnConfig
	statements        statements
	turns             turns
	batch             *batch
}

// Open connects and applies the migrations that the database lacks.
func Open(ctx context.Context, at Location) (*DB, error) {
	d, err := Connect(ctx, at)
	if err != nil {
		return nil, err
	}
	if err := d.migrate(ctx); err != nil {
		return nil, errors.Join(fmt.Errorf("migrate the database: %w", err), d.Close())
	}
	return d, nil
}

// Connect is Open without migrating.
func Connect(ctx context.Context, at Location) (*DB, error) {
	open := openSQLite
	if at.URL != "" {
		open = openPostgres
	}
	d, err := open(ctx, at)
	if err != nil {
		return nil, err
	}
	d.quiet, d.statements.byText = d.reader, map[string]*sql.Stmt{}
	d.shares.KeepRoom, d.reader = true, d.reader.WithQueryHook(sharing{d})
	return d, nil
}

// Conn is the transaction in ctx, or else the pool for reading.
func (d *DB) Conn(ctx context.Context) bun.IDB {
	if tx := transactionIn(ctx); tx != nil {
		return tx.Tx
	}
	return d.reader
}

// Background is the pool for reads that belong to no request.
func (d *DB) Background() bun.IDB { return d.background }

// Writer is the pool that transactions come from, for the job queue to share.
func (d *DB) Writer() *sql.DB { return d.writer.DB }

// Close releases every connection.
func (d *DB) Close() error {
	return errors.Join(d.reader.Close(), d.background.Close(), d.writer.Close())
}
