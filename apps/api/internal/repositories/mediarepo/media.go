// Package mediarepo stores the media library: its items, its folders, and where items are used.
package mediarepo

import (
	"context"
	"strings"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Library holds items and folders.
type Library struct{ *db.DB }

const mediaTable = "_pilcrow_media"

type mediaRow struct {
	contracts.Media
	SearchKey string
}

func (r Library) items() db.Table[contracts.Media] {
	return db.Table[contracts.Media]{DB: r.DB, Name: mediaTable}
}

func (r Library) folders() db.Table[contracts.MediaFolder] {
	return db.Table[contracts.MediaFolder]{DB: r.DB, Name: "_pilcrow_media_folders"}
}

// Save stores an item, new or changed.
func (r Library) Save(ctx context.Context, item contracts.Media) error {
	words := strings.Join([]string{item.Filename, item.OtherFilenames, string(item.Alt), string(item.Caption)}, "\n")
	return db.Table[mediaRow]{DB: r.DB, Name: mediaTable}.Save(ctx, "id", mediaRow{item, contracts.Fold(words)})
}

// Find returns an item, ready or not.
func (r Library) Find(ctx context.Context, siteID, id string) (contracts.Media, bool, error) {
	return r.items().One(ctx, "site_id = ? AND id = ?", siteID, id)
}

// Ready returns those of some items that are ready.
func (r Library) Ready(ctx context.Context, siteID string, ids []string) ([]contracts.Media, error) {
	return r.items().All(ctx, "id", "site_id = ? AND id IN (?) AND status = ?", siteID, bun.List(ids), contracts.MediaReady)
}

// ByKey names no site: a key identifies its site by itself. A suspended site has no files.
func (r Library) ByKey(ctx context.Context, key string) (contracts.Media, bool, error) {
	return r.items().One(ctx, "storage_key = ? AND status = ? AND NOT (SELECT suspended FROM _pilcrow_sites s WHERE s.id = t.site_id)", key, contracts.MediaReady)
}

// FindByKey returns a site's item, ready or not.
func (r Library) FindByKey(ctx context.Context, siteID, key string) (contracts.Media, bool, error) {
	return r.items().One(ctx, "site_id = ? AND storage_key = ?", siteID, key)
}

// Stored measures a site's files. Items that share their bytes count once.
func (r Library) Stored(ctx context.Context, siteID string) (files int, bytes int64, err error) {
	const query = "SELECT COUNT(*), CAST(COALESCE(SUM(size), 0) AS BIGINT) FROM (SELECT DISTINCT object, size FROM _pilcrow_media WHERE site_id = ?) AS stored"
	err = r.Conn(ctx).QueryRowContext(ctx, query, siteID).Scan(&files, &bytes)
	return files, bytes, err
}

// WithDigest returns the ready items that have the same bytes, oldest first.
func (r Library) WithDigest(ctx context.Context, siteID, digest string) ([]contracts.Media, error) {
	return r.items().All(ctx, "id", "site_id = ? AND digest = ? AND status = ?", siteID, digest, contracts.MediaReady)
}

// Delete removes an item.
func (r Library) Delete(ctx context.Context, siteID, id string) error {
	_, err := r.items().Delete(ctx, "site_id = ? AND id = ?", siteID, id)
	return err
}

// List returns a page of ready items.
func (r Library) List(ctx context.Context, siteID string, query contracts.MediaQuery) ([]contracts.Media, error) {
	items := []contracts.Media{}
	q := r.filter(r.items().Select(ctx, &items), siteID, query)
	if query.BeforeID != "" {
		q.Where("id < ?", query.BeforeID)
	}
	err := q.OrderExpr("id DESC").Limit(int64(query.Limit)).Offset(int64(query.Offset)).Scan(ctx)
	return items, err
}

// Count is the number of ready items on all the pages of a query.
func (r Library) Count(ctx context.Context, siteID string, query contracts.MediaQuery) (int, error) {
	count, err := r.filter(r.Conn(ctx).NewSelect().Table(mediaTable), siteID, query).Count(ctx)
	return int(count), err
}

func (r Library) filter(q *bun.SelectQuery, siteID string, query contracts.MediaQuery) *bun.SelectQuery {
	q.Where("site_id = ? AND status = ?", siteID, contracts.MediaReady)
	q.WhereGroup(" AND ", func(q *bun.SelectQuery) *bun.SelectQuery {
		for _, wanted := range query.MimeTypes {
			if strings.HasSuffix(wanted, "/") {
				q.WhereOr("substr(mime_type, 1, ?) = ?", len(wanted), wanted)
			} else {
				q.WhereOr("mime_type = ?", wanted)
			}
		}
		return q
	})
	if query.FolderID == contracts.Unfiled {
		q.Where("folder_id IS NULL")
	} else if query.FolderID != "" {
		q.Where("folder_id = ?", query.FolderID)
	}
	if query.Words != "" {
		q.Where("?", r.Dialect.Contains("search_key", query.Words))
	}
	return q
}

// Folders returns a site's folders.
func (r Library) Folders(ctx context.Context, siteID string) ([]contracts.MediaFolder, error) {
	return r.folders().All(ctx, "name", "site_id = ?", siteID)
}

// SaveFolder stores a folder, new or renamed.
func (r Library) SaveFolder(ctx context.Context, folder contracts.MediaFolder) error {
	return r.folders().Save(ctx, "id", folder)
}

// DeleteFolder removes a folder, and leaves its items unfiled.
func (r Library) DeleteFolder(ctx context.Context, siteID, id string) error {
	_, err := r.folders().Delete(ctx, "site_id = ? AND id = ?", siteID, id)
	return err
}
