// Package contentrepo stores entries in a table per collection, and their
// revisions and locks. Table and column names come from the schema registry alone.
package contentrepo

import (
	"context"
	"strings"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Tables creates and alters the tables of collections.
type Tables struct{ *db.DB }

// Every index begins with site_id, because every query filters by it. Those that
// end in status or locale can filter and count by them without reading rows.
const createTable = `
CREATE TABLE ?0 (
	id {text} NOT NULL PRIMARY KEY,
	site_id {text} NOT NULL {site},
	slug {text},
	status {text} NOT NULL,
	locale {text} NOT NULL,
	translation_group {text} NOT NULL,
	author_id {text},
	base_revision_id {text},
	draft_revision_id {text},
	version {integer} NOT NULL,
	created_at {time} NOT NULL,
	updated_at {time} NOT NULL,
	published_at {time},
	live_updated_at {time},
	scheduled_at {time},
	deleted_at {time},
	title_key {text},
	seo {text}{fields}
) {strict};
CREATE UNIQUE INDEX {index}_slug ON ?0 (site_id, slug, lower(locale));
CREATE UNIQUE INDEX {index}_group ON ?0 (site_id, translation_group, lower(locale));
CREATE INDEX {index}_created ON ?0 (site_id, created_at, id, status, locale) WHERE deleted_at IS NULL;
CREATE INDEX {index}_updated ON ?0 (site_id, updated_at, id) WHERE deleted_at IS NULL;
CREATE INDEX {index}_trash ON ?0 (site_id, deleted_at, id) WHERE deleted_at IS NOT NULL;
CREATE INDEX {index}_due ON ?0 (site_id, scheduled_at, id) WHERE scheduled_at IS NOT NULL AND deleted_at IS NULL;
CREATE INDEX {index}_live ON ?0 (site_id, published_at, id, locale) WHERE status = 'published' AND deleted_at IS NULL`

func indexName(ownerID string) string { return "ix_" + strings.ToLower(ownerID) }

// Create makes a collection's table, without the indexes of its fields.
func (r Tables) Create(ctx context.Context, c contracts.Collection) error {
	fields := contracts.Map(c.Stored, func(f contracts.Field) string { return `, "` + f.Column + `" ` + r.Dialect.Column(f.Storage) })
	statements := strings.NewReplacer(
		"{fields}", strings.Join(fields, ""),
		"{text}", r.Dialect.Column(contracts.StoreText),
		"{integer}", r.Dialect.Column(contracts.StoreInteger),
		"{time}", r.Dialect.Column(contracts.StoreTime),
		"{strict}", r.Dialect.Strict(),
		"{index}", indexName(c.ID),
		// On PostgreSQL, dropping a table with a foreign key locks the sites table
		// against every reader of every site. A check ties rows to their site without that.
		"{site}", r.Dialect.Pick("REFERENCES _pilcrow_sites (id) ", "")+"CHECK (site_id = ?1)",
	).Replace(createTable)
	for statement := range strings.SplitSeq(statements, ";") {
		if err := r.exec(ctx, c, statement, c.SiteID); err != nil {
			return err
		}
	}
	return r.DescribeIndexes(ctx)
}

// Drop removes a collection's table.
func (r Tables) Drop(ctx context.Context, c contracts.Collection) error {
	return r.exec(ctx, c, "DROP TABLE IF EXISTS ?0")
}

// AddColumn adds a field's column, and gives existing entries the field's default.
func (r Tables) AddColumn(ctx context.Context, c contracts.Collection, f contracts.Field) error {
	if err := r.exec(ctx, c, "ALTER TABLE ?0 ADD COLUMN ?1 "+r.Dialect.Column(f.Storage), bun.Name(f.Column)); err != nil {
		return err
	}
	if contracts.NoValue(f.DefaultValue) {
		return nil
	}
	value, err := toSQL(f.Storage, f.DefaultValue)
	if err != nil {
		return err
	}
	return r.exec(ctx, c, "UPDATE ?0 SET ?1 = ?2 WHERE site_id = ?3", bun.Name(f.Column), value, c.SiteID)
}

// DropColumn removes a field's column and its index.
func (r Tables) DropColumn(ctx context.Context, c contracts.Collection, f contracts.Field) error {
	if err := r.SetIndex(ctx, c, f, false); err != nil {
		return err
	}
	return r.exec(ctx, c, "ALTER TABLE ?0 DROP COLUMN ?1", bun.Name(f.Column))
}

// SetIndex makes sure that a field has an index, or has none.
func (r Tables) SetIndex(ctx context.Context, c contracts.Collection, f contracts.Field, wanted bool) error {
	statement := "DROP INDEX IF EXISTS ?1"
	if wanted {
		statement = "CREATE INDEX IF NOT EXISTS ?1 ON ?0 (site_id, ?2, id)"
	}
	if err := r.exec(ctx, c, statement, bun.Name(indexName(f.ID)), bun.Name(f.Column)); err != nil || !wanted {
		return err
	}
	return r.DescribeIndexes(ctx)
}

// exec runs a statement in which ?0 is the collection's table.
func (r Tables) exec(ctx context.Context, c contracts.Collection, statement string, args ...any) error {
	_, err := r.Conn(ctx).ExecContext(ctx, statement, append([]any{bun.Name(c.Table)}, args...)...)
	return err
}
