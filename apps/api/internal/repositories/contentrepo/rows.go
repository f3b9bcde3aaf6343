package contentrepo

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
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

// readEntries runs q for whole entries, and returns each one's values of sortBy beside it.
func readEntries(ctx context.Context, c contracts.Collection, q *bun.SelectQuery, sortBy ...contracts.SortKey) (entries []contracts.Entry, sortValues [][]json.RawMessage, err error) {
	var entry contracts.Entry
	targets := systemValues(&entry)
	q.ColumnExpr(systemColumns)
	cells := make([]cell, len(c.Stored))
	for i, f := range c.Stored {
		cells[i].storage = f.Storage
		targets = append(targets, &cells[i])
		q.ColumnExpr("?", column(f))
	}
	sortCells := make([]cell, len(sortBy))
	for i, key := range sortBy {
		sortCells[i].storage = key.Storage()
		targets = append(targets, &sortCells[i])
		q.ColumnExpr("? AS ?", operandColumn(key.Operand), bun.Name(fmt.Sprint("sort_", i)))
	}
	rows, err := q.Rows(ctx)
	if err != nil {
		return nil, nil, err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return nil, nil, err
		}
		entry.Data = make(contracts.Data, len(cells))
		for i := range cells {
			if cells[i].value != nil {
				entry.Data[c.Stored[i].Slug] = cells[i].value
			}
		}
		entries, sortValues = append(entries, entry), append(sortValues, contracts.Map(sortCells, func(c cell) json.RawMessage { return c.value }))
	}
	return entries, sortValues, rows.Err()
}
