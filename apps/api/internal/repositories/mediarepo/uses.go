package mediarepo

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Uses is the index of where entries show files.
type Uses struct{ *db.DB }

const usesTable = "_pilcrow_media_uses"

func (r Uses) table() db.Table[contracts.MediaUse] {
	return db.Table[contracts.MediaUse]{DB: r.DB, Name: usesTable}
}

// Replace sets all the uses in one entry.
func (r Uses) Replace(ctx context.Context, c contracts.Collection, entryID string, uses []contracts.MediaUse) error {
	if _, err := r.table().Delete(ctx, "site_id = ? AND collection_id = ? AND entry_id = ?", c.SiteID, c.ID, entryID); err != nil {
		return err
	}
	return r.table().Insert(ctx, uses)
}

// Of returns the uses of an item in the first so many entries after one, by entry.
func (r Uses) Of(ctx context.Context, siteID, mediaID, afterEntryID string, entries int) ([]contracts.MediaUse, error) {
	return r.table().All(ctx, "entry_id, in_draft, field_id, path", `site_id = ?0 AND media_id = ?1 AND entry_id IN (
		SELECT DISTINCT entry_id FROM `+usesTable+` WHERE site_id = ?0 AND media_id = ?1 AND entry_id > ?2 ORDER BY entry_id LIMIT ?3)`,
		siteID, mediaID, afterEntryID, entries)
}

// Counts returns how many entries use each of some items.
func (r Uses) Counts(ctx context.Context, siteID string, mediaIDs []string) (map[string]int, error) {
	using := r.Conn(ctx).NewSelect().Table(usesTable).Distinct().Column("media_id", "entry_id").Where("site_id = ? AND media_id IN (?)", siteID, bun.List(mediaIDs))
	return db.CountBy(ctx, r.Conn(ctx).NewSelect().TableExpr("(?) AS u", using), "media_id")
}
