package db

import (
	"context"
	"fmt"
	"strings"
)

// DescribeIndexes gives SQLite's planner fixed statistics for each index that has none. Call it
// after creating an index or renaming a table. Without them the planner takes site_id = ? to pick
// ten rows, and reads all of a site's rather than use a better index. With measured ones, plans would depend on when they were taken.
func (d *DB) DescribeIndexes(ctx context.Context) error {
	if d.Dialect != SQLite {
		return nil
	}
	// Analysing the schema table creates the table of statistics, and at the end reloads it.
	const reload = "ANALYZE sqlite_schema"
	conn := d.Conn(ctx)
	if _, err := conn.ExecContext(ctx, reload+"; DELETE FROM sqlite_stat1 WHERE tbl NOT IN (SELECT name FROM sqlite_schema)"); err != nil {
		return err
	}
	var indexes []struct {
		TblName, Name, Columns string
		IsUnique, IsPartial    bool
	}
	err := conn.NewRaw(`
		SELECT tbl_name, name, (SELECT group_concat(COALESCE(i.name, 'locale'), ' ' ORDER BY seqno) FROM pragma_index_info(s.name) AS i) AS columns,
			sql IS NULL OR sql LIKE 'CREATE UNIQUE%' AS is_unique, COALESCE(sql, '') LIKE '% WHERE %' AS is_partial
		FROM sqlite_schema AS s WHERE type = 'index' AND (tbl_name GLOB '_pilcrow_*' OR tbl_name GLOB 'ec_*')
			AND name NOT IN (SELECT idx FROM sqlite_stat1 WHERE idx IS NOT NULL)`).Scan(ctx, &indexes)
	for i := 0; err == nil && i < len(indexes); i++ {
		index := indexes[i]
		_, err = conn.ExecContext(ctx, "INSERT INTO sqlite_stat1 VALUES (?, ?, ?)", index.TblName, index.Name, estimate(strings.Fields(index.Columns), index.IsUnique, index.IsPartial))
	}
	if err == nil {
		_, err = conn.ExecContext(ctx, reload)
	}
	return err
}

// estimate is the rows of a large table, and then how many of them share each longer prefix of an index.
func estimate(columns []string, unique, partial bool) string {
	rows := 1_000_000
	if partial {
		rows /= 2
	}
	text := fmt.Sprint(rows)
	for i, column := range columns {
		switch column {
		case "site_id":
			rows /= 10
		case "collection_id", "relation_id", "field_id", "taxonomy", "status", "locale", "plugin_id", "collection", "index_name", "lane":
			rows /= 2
		default:
			rows = min(rows/2, 5)
		}
		if unique && i == len(columns)-1 || column == "id" {
			rows = 1
		}
		text += fmt.Sprint(" ", max(rows, 1))
	}
	return text
}
