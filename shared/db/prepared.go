package db

import (
	"context"
	"database/sql"
	"fmt"
	"strings"
	"sync"
)

// maxStatements bounds what each connection keeps prepared.
const maxStatements = 1000

// statements holds prepared reads by their text.
type statements struct {
	sync.RWMutex
	byText map[string]*sql.Stmt
}

// Prepared runs a short read that is asked for often, outside any transaction, with $1, $2… for its arguments.
// It cannot be cancelled, since watching for that would cost a third as much as the read.
func (d *DB) Prepared(query string, args ...any) (*sql.Rows, error) {
	if d.observe != nil {
		d.observe(inline(query, args))
	}
	d.statements.RLock()
	statement, found := d.statements.byText[query]
	if found {
		defer d.statements.RUnlock()
		return statement.QueryContext(context.Background(), args...) //nolint:sqlclosecheck // the caller closes them
	}
	d.statements.RUnlock()
	if err := d.prepare(query); err != nil {
		return nil, err
	}
	return d.quiet.DB.QueryContext(context.Background(), query, args...) //nolint:sqlclosecheck // the caller closes them
}

// prepare makes room by letting go of any other statement. One that is still in use comes back.
func (d *DB) prepare(query string) error {
	statement, err := d.quiet.DB.PrepareContext(context.Background(), query) //nolint:sqlclosecheck // it is kept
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
