package db

import (
	"context"
	"slices"

	"github.com/uptrace/bun"
)

// Table reads and writes a system table whose columns are the fields of T, in snake case.
type Table[T any] struct {
	DB   *DB
	Name string
}

// Select begins a query on the table, known as t.
func (t Table[T]) Select(ctx context.Context, rows any) *bun.SelectQuery {
	return t.DB.Conn(ctx).NewSelect().Model(rows).ModelTableExpr("? AS t", bun.Name(t.Name)).ColumnExpr("?Columns")
}

// One finds the row that meets a condition.
func (t Table[T]) One(ctx context.Context, condition string, args ...any) (row T, found bool, err error) {
	found, err = Found(t.Select(ctx, &row).Where(condition, args...).Limit(1).Scan(ctx))
	return row, found, err
}

// All returns the rows that meet a condition, in an order.
func (t Table[T]) All(ctx context.Context, order, condition string, args ...any) ([]T, error) {
	rows := []T{}
	err := t.Select(ctx, &rows).Where(condition, args...).OrderExpr(order).Scan(ctx)
	return rows, err
}

// Save inserts row, or overwrites the one that has the same values in the unique columns key.
func (t Table[T]) Save(ctx context.Context, key string, row T) error {
	_, err := t.DB.Conn(ctx).NewInsert().Model(&row).ModelTableExpr("?", bun.Name(t.Name)).On("CONFLICT (" + key + ") DO UPDATE").Exec(ctx)
	return err
}

// Insert adds rows.
func (t Table[T]) Insert(ctx context.Context, rows []T) error {
	const few = 16
	size := 500
	// To undo a statement of several rows, SQLite copies each page that it touches to a journal.
	if t.DB.Dialect == SQLite && len(rows) <= few {
		size = 1
	}
	for batch := range slices.Chunk(rows, size) {
		if _, err := t.DB.Conn(ctx).NewInsert().Model(&batch).ModelTableExpr("?", bun.Name(t.Name)).Exec(ctx); err != nil {
			return err
		}
	}
	return nil
}

// Delete removes the rows that meet a condition, and reports whether there were any.
func (t Table[T]) Delete(ctx context.Context, condition string, args ...any) (bool, error) {
	result, err := t.DB.Conn(ctx).NewDelete().TableExpr("?", bun.Name(t.Name)).Where(condition, args...).Exec(ctx)
	if err != nil {
		return false, err
	}
	count, err := result.RowsAffected()
	return count > 0, err
}

// CountBy counts a query's rows for each value of a column.
func CountBy(ctx context.Context, q *bun.SelectQuery, column string) (map[string]int, error) {
	var rows []struct {
		Value string
		Count int
	}
	err := q.ColumnExpr("? AS value, COUNT(*) AS count", bun.Name(column)).GroupExpr("1").Scan(ctx, &rows)
	counts := make(map[string]int, len(rows))
	for _, row := range rows {
		counts[row.Value] = row.Count
	}
	return counts, err
}
