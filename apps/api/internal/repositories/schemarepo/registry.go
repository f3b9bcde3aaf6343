// Package schemarepo stores the definitions of collections and fields, with the
// names of the tables and columns behind them.
package schemarepo

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Registry is the only source of the identifiers in queries on entries.
type Registry struct{ *db.DB }

type collectionRow struct {
	bun.BaseModel `bun:"table:_pilcrow_collections,alias:c"`
	SiteID        string `bun:",pk"`
	ID            string `bun:",pk"`
	Slug          string
	TableName     string
	Options       db.JSON[contracts.CollectionOptions]
	CreatedAt     contracts.Time
	UpdatedAt     contracts.Time
}

type fieldRow struct {
	bun.BaseModel `bun:"table:_pilcrow_fields,alias:f"`
	SiteID        string `bun:",pk"`
	ID            string `bun:",pk"`
	CollectionID  string
	Slug          string
	ColumnName    string
	Storage       contracts.Storage
	Options       db.JSON[contracts.FieldOptions]
	CreatedAt     contracts.Time
}

// Version is the site's current schema version.
func (r Registry) Version(ctx context.Context, siteID string) (version string, err error) {
	err = r.Conn(ctx).QueryRowContext(ctx, "SELECT schema_version FROM _pilcrow_sites WHERE id = ?", siteID).Scan(&version)
	return version, db.OrMissing(err, contracts.SiteNotFound.Errorf("This site no longer exists."))
}

// Load returns a site's collections with their fields, both oldest first.
func (r Registry) Load(ctx context.Context, siteID string) ([]contracts.Collection, error) {
	var collectionRows []collectionRow
	var fieldRows []fieldRow
	for _, rows := range []any{&collectionRows, &fieldRows} {
		if err := r.Conn(ctx).NewSelect().Model(rows).Where("site_id = ?", siteID).Order("id").Scan(ctx); err != nil {
			return nil, err
		}
	}
	fields := map[string][]contracts.Field{}
	for _, row := range fieldRows {
		fields[row.CollectionID] = append(fields[row.CollectionID], contracts.Field{
			ID: row.ID, CollectionID: row.CollectionID, Slug: row.Slug, Column: row.ColumnName, Storage: row.Storage,
			ColumnType: row.Storage.ColumnType(), FieldOptions: row.Options.Content, CreatedAt: row.CreatedAt,
		})
	}
	collections := make([]contracts.Collection, len(collectionRows))
	for i, row := range collectionRows {
		collections[i] = contracts.Collection{
			ID: row.ID, SiteID: row.SiteID, Slug: row.Slug, Table: row.TableName, CollectionOptions: row.Options.Content,
			CreatedAt: row.CreatedAt, UpdatedAt: row.UpdatedAt, Fields: append([]contracts.Field{}, fields[row.ID]...),
		}
	}
	return collections, nil
}

// SaveCollection stores a collection without its fields, and names its table if it has none.
func (r Registry) SaveCollection(ctx context.Context, c *contracts.Collection) error {
	if c.Table == "" {
		var number int64
		if err := r.Conn(ctx).QueryRowContext(ctx, "SELECT number FROM _pilcrow_sites WHERE id = ?", c.SiteID).Scan(&number); err != nil {
			return err
		}
		c.Table = TableName(c.Slug, c.ID, number)
	}
	row := collectionRow{
		SiteID: c.SiteID, ID: c.ID, Slug: c.Slug, TableName: c.Table,
		Options: db.AsJSON(c.CollectionOptions), CreatedAt: c.CreatedAt, UpdatedAt: c.UpdatedAt,
	}
	return r.change(ctx, c.SiteID, r.Conn(ctx).NewInsert().Model(&row).
		On("CONFLICT (site_id, id) DO UPDATE").Set("slug = EXCLUDED.slug, table_name = EXCLUDED.table_name, options = EXCLUDED.options, updated_at = EXCLUDED.updated_at"))
}

// SaveField stores a field, and names its column if it has none.
func (r Registry) SaveField(ctx context.Context, siteID string, f *contracts.Field) error {
	if f.Column == "" {
		f.Column = columnName(f.Slug, f.ID)
	}
	row := fieldRow{
		SiteID: siteID, ID: f.ID, CollectionID: f.CollectionID, Slug: f.Slug, ColumnName: f.Column,
		Storage: f.Storage, Options: db.AsJSON(f.FieldOptions), CreatedAt: f.CreatedAt,
	}
	return r.change(ctx, siteID, r.Conn(ctx).NewInsert().Model(&row).
		On("CONFLICT (id) DO UPDATE").Set("slug = EXCLUDED.slug, column_name = EXCLUDED.column_name, storage = EXCLUDED.storage, options = EXCLUDED.options"))
}

// DeleteCollection removes a collection with its fields, revisions and locks.
func (r Registry) DeleteCollection(ctx context.Context, siteID, id string) error {
	return r.change(ctx, siteID, r.Conn(ctx).NewDelete().Model(&collectionRow{SiteID: siteID, ID: id}).WherePK())
}

// DeleteField removes a field.
func (r Registry) DeleteField(ctx context.Context, siteID, id string) error {
	return r.change(ctx, siteID, r.Conn(ctx).NewDelete().Model(&fieldRow{SiteID: siteID, ID: id}).WherePK())
}
