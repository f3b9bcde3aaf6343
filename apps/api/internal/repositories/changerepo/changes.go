// Package changerepo stores each site's change log.
package changerepo

import (
	"context"
	"fmt"
	"strconv"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

const (
	channel = "pilcrow_changes"
	columns = "tags, collection_id, action, collection, entry_id, slug"
)

// Log holds the notices of every site.
type Log struct{ *db.DB }

// Append stores a notice under the site's next number. The transaction must have the site's turn.
func (r Log) Append(ctx context.Context, siteID string, n contracts.Notice) (number int64, err error) {
	const next = "(SELECT COALESCE(MAX(number), 0) + 1 FROM _pilcrow_changes WHERE site_id = ?0)"
	insert := func(number string) string {
		return "INSERT INTO _pilcrow_changes (site_id, number, " + columns + ") VALUES (?0, " + number + ", ?1, ?2, ?3, ?4, ?5, ?6)"
	}
	conn, values := r.Conn(ctx), []any{siteID, n.Tags, n.CollectionID, n.Action, n.Collection, n.EntryID, n.Slug}
	// SQLite pays for RETURNING with a temporary table and a journal, and nothing for a second statement.
	if r.Dialect == db.Postgres {
		err = conn.QueryRowContext(ctx, insert(next)+" RETURNING number", values...).Scan(&number)
	} else if err = conn.QueryRowContext(ctx, "SELECT "+next, siteID).Scan(&number); err == nil {
		// As a text it is a parameter. A number would make each statement a new one to parse.
		_, err = conn.ExecContext(ctx, insert("?7"), append(values, strconv.FormatInt(number, 10))...)
	}
	if err != nil {
		return 0, err
	}
	return number, r.Notify(ctx, channel, fmt.Sprint(siteID, " ", number))
}

// Prune removes a site's notices up to a number.
func (r Log) Prune(ctx context.Context, siteID string, through int64) error {
	_, err := r.Conn(ctx).ExecContext(ctx, "DELETE FROM _pilcrow_changes WHERE site_id = ? AND number <= ?", siteID, through)
	return err
}

// After returns a site's next notices, in order.
func (r Log) After(ctx context.Context, siteID string, number int64, limit int) (notices []contracts.Notice, err error) {
	err = r.Background().NewRaw("SELECT number, "+columns+" FROM _pilcrow_changes WHERE site_id = ? AND number > ? ORDER BY number LIMIT ?",
		siteID, number, limit).Scan(ctx, &notices)
	return notices, err
}

// Heads returns the number of every site's last notice, which is 0 for a site that has none.
func (r Log) Heads(ctx context.Context) (map[string]int64, error) {
	rows, err := r.Background().QueryContext(ctx, "SELECT id, COALESCE((SELECT MAX(number) FROM _pilcrow_changes WHERE site_id = s.id), 0) FROM _pilcrow_sites AS s")
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	heads := map[string]int64{}
	for rows.Next() {
		var siteID string
		var head int64
		if err := rows.Scan(&siteID, &head); err != nil {
			return nil, err
		}
		heads[siteID] = head
	}
	return heads, rows.Err()
}

// Await calls appended as notices commit, where the database can tell, until ctx ends or the connection fails.
func (r Log) Await(ctx context.Context, appended func(siteID string, number int64)) error {
	return r.Listen(ctx, channel, func(payload string) {
		var siteID string
		var number int64
		if _, err := fmt.Sscan(payload, &siteID, &number); err == nil {
			appended(siteID, number)
		}
	})
}
