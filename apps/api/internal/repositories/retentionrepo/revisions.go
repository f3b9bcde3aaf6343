package retentionrepo

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// unused holds of a revision that is neither its entry's live one nor its draft.
const unused = `_pilcrow_revisions.site_id = ?0 AND collection_id = ?1 AND NOT EXISTS (
	SELECT 1 FROM ?2 AS e WHERE e.id = entry_id AND _pilcrow_revisions.id IN (e.base_revision_id, e.draft_revision_id))`

// Revisions is entries' histories.
type Revisions struct{ *db.DB }

type collection struct {
	ID        string
	TableName bun.Name
}

func (r Revisions) collections(ctx context.Context, siteID string) (all []collection, err error) {
	err = r.Conn(ctx).NewRaw("SELECT id, table_name FROM _pilcrow_collections WHERE site_id = ?", siteID).Scan(ctx, &all)
	return all, err
}

// Older implements retention.Records, a collection at a time.
func (r Revisions) Older(ctx context.Context, siteID string, before contracts.Time, limit int) (ids []string, _ error) {
	all, err := r.collections(ctx, siteID)
	for i := 0; err == nil && len(ids) == 0 && i < len(all); i++ {
		const query = "SELECT id FROM _pilcrow_revisions WHERE " + unused + " AND created_at < ?3 LIMIT ?4"
		err = r.Conn(ctx).NewRaw(query, siteID, all[i].ID, all[i].TableName, before, limit).Scan(ctx, &ids)
	}
	return ids, err
}

// Remove implements retention.Records.
func (r Revisions) Remove(ctx context.Context, siteID string, ids []string) (removed int, _ error) {
	all, err := r.collections(ctx, siteID)
	for i := 0; err == nil && removed == 0 && i < len(all); i++ {
		const query = "DELETE FROM _pilcrow_revisions WHERE id IN (?3) AND " + unused
		removed, err = affected(r.Conn(ctx).ExecContext(ctx, query, siteID, all[i].ID, all[i].TableName, bun.List(ids)))
	}
	return removed, err
}
