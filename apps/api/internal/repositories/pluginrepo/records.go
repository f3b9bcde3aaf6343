package pluginrepo

import (
	"cmp"
	"context"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/schema"

	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

const recordsTable, keysTable = "_pilcrow_plugin_records", "_pilcrow_plugin_keys"

// Records implements pluginhost.Records for one plugin in one site.
type Records struct {
	*db.DB
	SiteID, PluginID string
}

type keyRow struct{ SiteID, PluginID, Collection, IndexName, SortKey, Record string }

func (r Records) in(alias, collection string) schema.QueryWithArgs {
	return bun.SafeQuery("?0.site_id = ?1 AND ?0.plugin_id = ?2 AND ?0.collection = ?3", bun.Safe(alias), r.SiteID, r.PluginID, collection)
}

// Atomically implements pluginhost.Records.
func (r Records) Atomically(ctx context.Context, fn func(context.Context) error) error {
	return r.InSite(ctx, r.SiteID, fn)
}

// Read implements pluginhost.Records.
func (r Records) Read(ctx context.Context, collection string, ids []string) (rows []pluginhost.Row, err error) {
	err = r.Conn(ctx).NewRaw("SELECT record AS id, value FROM "+recordsTable+" AS r WHERE ? AND record IN (?)", r.in("r", collection), bun.List(ids)).Scan(ctx, &rows)
	return rows, err
}

// Write implements pluginhost.Records.
func (r Records) Write(ctx context.Context, collection, id, value string, keys map[string]string) error {
	_, err := r.Conn(ctx).ExecContext(ctx, "INSERT INTO "+recordsTable+` (site_id, plugin_id, collection, record, value) VALUES (?, ?, ?, ?, ?)
		ON CONFLICT (site_id, plugin_id, collection, record) DO UPDATE SET value = excluded.value`, r.SiteID, r.PluginID, collection, id, value)
	if err != nil || keys == nil {
		return err
	}
	var rows []keyRow
	for index, key := range keys {
		rows = append(rows, keyRow{r.SiteID, r.PluginID, collection, index, key, id})
	}
	if _, err = r.erase(ctx, keysTable, collection, []string{id}); err != nil {
		return err
	}
	return db.Table[keyRow]{DB: r.DB, Name: keysTable}.Insert(ctx, rows)
}

// Erase implements pluginhost.Records.
func (r Records) Erase(ctx context.Context, collection string, ids []string) (int, error) {
	if _, err := r.erase(ctx, keysTable, collection, ids); err != nil {
		return 0, err
	}
	return r.erase(ctx, recordsTable, collection, ids)
}

func (r Records) erase(ctx context.Context, table, collection string, ids []string) (int, error) {
	result, err := r.Conn(ctx).ExecContext(ctx, "DELETE FROM "+table+" WHERE ? AND record IN (?)", r.in(table, collection), bun.List(ids))
	if err != nil {
		return 0, err
	}
	count, err := result.RowsAffected()
	return int(count), err
}

// Purge removes all that the plugin has stored in the site.
func (r Records) Purge(ctx context.Context) (err error) {
	for _, table := range []string{keysTable, recordsTable} {
		_, failure := r.Conn(ctx).ExecContext(ctx, "DELETE FROM "+table+" WHERE site_id = ? AND plugin_id = ?", r.SiteID, r.PluginID)
		err = cmp.Or(err, failure)
	}
	return err
}

func (r Records) within(ctx context.Context, span pluginhost.Span) (q *bun.SelectQuery, key bun.Safe) {
	if q, key = r.Conn(ctx).NewSelect(), "k.sort_key"; span.Index == "" {
		q, key = q.TableExpr(recordsTable+" AS k"), "k.record"
	} else {
		q.TableExpr(keysTable+" AS k").Where("k.index_name = ?", span.Index)
	}
	return q.Where("?0 AND ?1 >= ?2 AND ?1 < ?3", r.in("k", span.Collection), key, span.From, span.To), key
}

// Scan implements pluginhost.Records.
func (r Records) Scan(ctx context.Context, span pluginhost.Span, descending bool, limit int) (rows []pluginhost.Row, err error) {
	q, key := r.within(ctx, span)
	if span.Index == "" {
		q.ColumnExpr("k.value")
	} else {
		q.ColumnExpr("(SELECT value FROM "+recordsTable+" AS r WHERE ? AND r.record = k.record) AS value", r.in("r", span.Collection))
	}
	order := map[bool]string{false: "? ASC", true: "? DESC"}[descending]
	err = q.ColumnExpr(`? AS "key", k.record AS id`, key).OrderExpr(order, key).Limit(int64(limit)).Scan(ctx, &rows)
	return rows, err
}

// Count implements pluginhost.Records.
func (r Records) Count(ctx context.Context, span pluginhost.Span) (count int, err error) {
	q, _ := r.within(ctx, span)
	err = q.ColumnExpr("COUNT(*)").Scan(ctx, &count)
	return count, err
}
