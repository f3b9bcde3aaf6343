package contentrepo

import (
	"context"
	"strings"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// maxOffenders is how many entries a refused schema change names.
const maxOffenders = 20

// Count is the number of entries, those in the trash included.
func (r Tables) Count(ctx context.Context, c contracts.Collection) (count int, err error) {
	err = from(ctx, r.DB, c).ColumnExpr("COUNT(*)").Scan(ctx, &count)
	return count, err
}

// Lacking returns some entries that have no value for f.
func (r Tables) Lacking(ctx context.Context, c contracts.Collection, f contracts.Field) ([]string, error) {
	return r.offenders(ctx, c, f, "?0 IS NULL OR CAST(?0 AS TEXT) = ''")
}

// Overlong returns some entries whose value for f is too long to index.
func (r Tables) Overlong(ctx context.Context, c contracts.Collection, f contracts.Field) ([]string, error) {
	return r.offenders(ctx, c, f, "octet_length(CAST(?0 AS TEXT)) > ?1", contracts.MaxIndexedBytes)
}

// Repeating returns some entries whose value for f would not be unique.
func (r Tables) Repeating(ctx context.Context, c contracts.Collection, f contracts.Field) ([]string, error) {
	scope := "lower(e.locale)"
	if !f.Translatable {
		scope = "''"
	}
	repeated := from(ctx, r.DB, c).ColumnExpr("?, "+scope, column(f)).Where("CAST(? AS TEXT) <> ''", column(f)).
		GroupExpr("1, 2").Having("COUNT(DISTINCT e.translation_group) > 1")
	return r.offenders(ctx, c, f, "(?0, "+scope+") IN (?1)", repeated)
}

func (r Tables) offenders(ctx context.Context, c contracts.Collection, f contracts.Field, condition string, args ...any) (ids []string, err error) {
	err = from(ctx, r.DB, c).ColumnExpr("e.id").Where(condition, append([]any{column(f)}, args...)...).
		OrderExpr("e.id").Limit(maxOffenders).Scan(ctx, &ids)
	return ids, err
}

// Exists reports whether the name of a collection's table is already in use.
func (r Tables) Exists(ctx context.Context, c contracts.Collection) (bool, error) {
	return r.allTables(ctx).Where("lower(name) = ?", c.Table).Exists(ctx)
}

// Orphans returns the ec_ tables that no site's registry names.
func (r Tables) Orphans(ctx context.Context) ([]contracts.Orphan, error) {
	orphans := []contracts.Orphan{}
	err := r.allTables(ctx).Where("substr(name, 1, 3) = 'ec_'").
		Where("name NOT IN (SELECT table_name FROM _pilcrow_collections)").OrderExpr("name").Scan(ctx, &orphans)
	for i := 0; err == nil && i < len(orphans); i++ {
		// Whoever made the table chose its name, so it may hold anything.
		table := bun.Safe(`"` + strings.ReplaceAll(orphans[i].Name, `"`, `""`) + `"`)
		err = r.Conn(ctx).QueryRowContext(ctx, "SELECT COUNT(*) FROM ?", table).Scan(&orphans[i].RowCount)
	}
	return orphans, err
}

func (r Tables) allTables(ctx context.Context) *bun.SelectQuery {
	return r.Conn(ctx).NewSelect().ColumnExpr("name").TableExpr(r.Dialect.Pick(
		"(SELECT name FROM sqlite_schema WHERE type = 'table') AS t",
		"(SELECT CAST(tablename AS TEXT) AS name FROM pg_tables WHERE schemaname = current_schema()) AS t"))
}
