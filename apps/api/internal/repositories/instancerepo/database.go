package instancerepo

import (
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Database is the database as a whole, for pilcrow doctor.
type Database struct{ *db.DB }

// Describe implements doctor.Database.
func (r Database) Describe(ctx context.Context) (facts contracts.DatabaseFacts, err error) {
	conn, migrated := r.Conn(ctx), false
	facts.Known = db.KnownVersion()
	err = conn.QueryRowContext(ctx, r.Dialect.Pick(
		"SELECT 'SQLite ' || sqlite_version(), EXISTS (SELECT 1 FROM sqlite_schema WHERE name = '_pilcrow_migrations')",
		"SELECT 'PostgreSQL ' || split_part(current_setting('server_version'), ' ', 1), to_regclass('_pilcrow_migrations') IS NOT NULL",
	)).Scan(&facts.Product, &migrated)
	if err == nil && migrated {
		facts.Applied, err = r.Version(ctx)
	}
	if err != nil || r.Dialect == db.SQLite {
		return facts, err
	}
	if err := conn.QueryRowContext(ctx, "SELECT now(), current_setting('max_connections')::int").Scan(&facts.Now, &facts.MaxConnections); err != nil {
		return facts, err
	}
	err = conn.NewRaw("SELECT name FROM pg_settings WHERE name IN ('fsync', 'synchronous_commit') AND setting = 'off' ORDER BY name").Scan(ctx, &facts.Unsafe)
	return facts, err
}

// Damage implements doctor.Database. PostgreSQL has no such check of its own.
func (r Database) Damage(ctx context.Context) (found []string, err error) {
	if r.Dialect == db.SQLite {
		err = r.Conn(ctx).NewRaw("PRAGMA quick_check").Scan(ctx, &found)
	}
	return slices.DeleteFunc(found, func(line string) bool { return line == "ok" }), err
}

// Mismatches implements doctor.Database. It reads the catalogue, and so locks no site's tables.
func (r Database) Mismatches(ctx context.Context) (names []string, err error) {
	hasColumn := r.Dialect.Pick(
		"SELECT 1 FROM pragma_table_info(w.table_name) WHERE name = w.column_name",
		"SELECT 1 FROM pg_attribute WHERE attrelid = to_regclass(quote_ident(w.table_name)) AND attname = w.column_name AND NOT attisdropped")
	err = r.Conn(ctx).NewRaw(`
		SELECT s.slug || '/' || w.name FROM (
			SELECT site_id, slug AS name, table_name, 'id' AS column_name FROM _pilcrow_collections
			UNION ALL
			SELECT c.site_id, c.slug || '.' || f.slug, c.table_name, f.column_name
			FROM _pilcrow_fields AS f JOIN _pilcrow_collections AS c ON c.id = f.collection_id WHERE f.storage <> ?
		) AS w JOIN _pilcrow_sites AS s ON s.id = w.site_id WHERE NOT EXISTS (`+hasColumn+`) ORDER BY 1`, contracts.StoreLinks).Scan(ctx, &names)
	return names, err
}
