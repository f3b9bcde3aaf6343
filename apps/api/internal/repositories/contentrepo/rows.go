package contentrepo

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

const systemColumns = "id, slug, status, locale, translation_group, author_id, base_revision_id, draft_revision_id, " +
	"version, created_at, updated_at, published_at, live_updated_at, scheduled_at, deleted_at, seo"

// systemValues points at the parts of an entry, in the order of systemColumns.
func systemValues(e *contracts.Entry) []any {
	return []any{
		&e.ID, &e.Slug, &e.Status, &e.Locale, &e.TranslationGroup, &e.AuthorID, &e.BaseRevisionID, &e.DraftRevisionID,
		&e.Version, &e.CreatedAt, &e.UpdatedAt, &e.PublishedAt, &e.LiveUpdatedAt, &e.ScheduledAt, &e.DeletedAt, &e.SEO,
	}
}

// from begins a query on one site's rows of a collection's table, known as e.
func from(ctx context.Context, database *db.DB, c contracts.Collection) *bun.SelectQuery {
	return database.Conn(ctx).NewSelect().TableExpr("? AS e", bun.Name(c.Table)).Where("e.site_id = ?", c.SiteID)
}

// column is qualified, because SQLite takes an unknown bare "name" for a string.
func column(f contracts.Field) bun.Ident { return bun.Ident("e." + f.Column) }

// rowValues returns every column of an entry's row, by name.
func rowValues(c contracts.Collection, e contracts.Entry) (map[string]any, error) {
	values := map[string]any{"site_id": c.SiteID, "title_key": titleKey(c.TitleOf(e.Data))}
	parts := systemValues(&e)
	for i, name := range strings.Split(systemColumns, ", ") {
		values[name] = parts[i]
	}
	for _, f := range c.Stored {
		value, err := toSQL(f.Storage, e.Data[f.Slug])
		if err != nil {
			return nil, err
		}
		values[f.Column] = value
	}
	return values, nil
}

// read runs q for whole entries, and returns each one's values of sortBy beside it.
func (r Entries) read(ctx context.Context, c contracts.Collection, q *bun.SelectQuery, sortBy ...contracts.SortKey) (entries []contracts.Entry, sortValues [][]json.RawMessage, err error) {
	columns, partsOf := systemColumns, systemValues
	if r.forReaders {
		columns, partsOf = liveColumns(r.Dialect, c), liveValues
		q.Where(isLive)
	}
	q.ColumnExpr(columns)
	for _, f := range c.Stored {
		q.ColumnExpr("?", column(f))
	}
	for i, key := range sortBy {
		q.ColumnExpr("? AS ?", operandColumn(key.Operand), bun.Name(fmt.Sprint("sort_", i)))
	}
	err = r.Share(ctx, func(ctx context.Context) error {
		rows, err := q.Rows(ctx)
		if err == nil {
			entries, sortValues, err = scanEntries(rows, c, partsOf, sortBy, 0)
		}
		return err
	})
	return entries, sortValues, err
}

// scanEntries reads rows that hold an entry's parts, then its fields, then its sort values.
func scanEntries(rows *sql.Rows, c contracts.Collection, partsOf func(*contracts.Entry) []any, sortBy []contracts.SortKey, expected int) (entries []contracts.Entry, sortValues [][]json.RawMessage, err error) {
	defer func() { err = errors.Join(err, rows.Close()) }()
	var entry contracts.Entry
	entries = slices.Grow(entries, expected)
	cells := make([]cell, len(c.Stored)+len(sortBy))
	targets := slices.Grow(partsOf(&entry), len(cells))
	for i := range cells {
		if targets = append(targets, &cells[i]); i < len(c.Stored) {
			cells[i].storage = c.Stored[i].Storage
		} else {
			cells[i].storage = sortBy[i-len(c.Stored)].Storage()
		}
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return nil, nil, err
		}
		entry.Data = make(contracts.Data, len(c.Stored))
		for i := range c.Stored {
			if cells[i].value != nil {
				entry.Data[c.Stored[i].Slug] = cells[i].value
			}
		}
		if entries = append(entries, entry); len(sortBy) > 0 {
			sortValues = append(sortValues, contracts.Map(cells[len(c.Stored):], func(c cell) json.RawMessage { return c.value }))
		}
	}
	return entries, sortValues, rows.Err()
}
