package db

import (
	"context"
	"database/sql"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// maxStatements bounds what each connection keeps prepared.
	maxStatements = 1000
	// Past that, one in so many unprepared reads takes another's place. If each did, no statement would last until it had paid for itself.
	replaceEvery = 100
)

// statements holds prepared reads by their text.
type statements struct {
	sync.RWMutex
	byText map[string]*sql.Stmt
	missed atomic.Int64
}

// Prepared runs a short read that is asked for often, outside any transaction, with $1, $2… for its arguments. scan must close the rows.
func (d *DB) Prepared(ctx context.Context, query string, args []any, scan func(*sql.Rows) error) error {
	if d.observe != nil {
		d.observe(inline(query, args))
	}
	if d.trace != nil {
		defer d.trace(ctx, "SELECT", time.Now())
	}
	place, err := d.placeFor(ctx)
	if err != nil {
		return err
	}
	defer place.Release()
	// On SQLite it cannot hang, and watching for a cancellation would cost a third as much as the read.
	if d.Dialect == SQLite {
		ctx = context.Background()
	}
	rows, err := d.queryPrepared(ctx, query, args) //nolint:rowserrcheck // scan checks and closes them
	if err != nil {
		return err
	}
	return scan(rows)
}

func (d *DB) queryPrepared(ctx context.Context, query string, args []any) (*sql.Rows, error) {
	d.statements.RLock()
	statement, found := d.statements.byText[query]
	if found {
		defer d.statements.RUnlock()
		return statement.QueryContext(ctx, args...) //nolint:sqlclosecheck // the caller closes them
	}
	full := len(d.statements.byText) >= maxStatements
	d.statements.RUnlock()
	if !full || d.statements.missed.Add(1)%replaceEvery == 0 {
		if err := d.prepare(ctx, query); err != nil {
			return nil, err
		}
	}
	return d.quiet.DB.QueryContext(ctx, query, args...) //nolint:sqlclosecheck // the caller closes them
}

// prepare makes room by letting go of any other statement. One that is still in use comes back.
func (d *DB) prepare(ctx context.Context, query string) error {
	statement, err := d.quiet.DB.PrepareContext(ctx, query) //nolint:sqlclosecheck // it is kept
	if err != nil {
		return err
	}
	d.statements.Lock()
	all := d.statements.byText
	var spare *sql.Stmt
	if spare = all[query]; spare == nil && len(all) >= maxStatements {
		for text := range all {
			spare = all[text]
			delete(all, text)
			break
		}
	}
	all[query] = statement
	d.statements.Unlock()
	if spare == nil {
		return nil
	}
	return spare.Close()
}

func inline(query string, args []any) string {
	for i, arg := range args {
		if text, isText := arg.(string); isText {
			arg = "'" + strings.ReplaceAll(text, "'", "''") + "'"
		}
		query = strings.ReplaceAll(query, fmt.Sprint("$", i+1), fmt.Sprint(arg))
	}
	return query
}
