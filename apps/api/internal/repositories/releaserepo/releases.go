// Package releaserepo stores releases, their entries, and what those replaced.
package releaserepo

import (
	"context"
	"slices"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

const entriesTable = "_pilcrow_release_entries"

// Releases holds releases, under their statuses, the oldest first.
type Releases struct {
	db.Shelf[contracts.Release]
	entries db.Table[contracts.ReleaseEntry]
}

// New opens the shelf.
func New(d *db.DB) Releases {
	return Releases{db.NewShelf[contracts.Release](d, "_pilcrow_releases", "status", "id"), db.Table[contracts.ReleaseEntry]{DB: d, Name: entriesTable}}
}

// Before returns those that a query picks before an id, the newest first. An empty id picks all.
func (r Releases) Before(ctx context.Context, siteID string, query contracts.ReleaseQuery, id string, limit int) ([]contracts.Release, error) {
	found := []contracts.Release{}
	q := r.Select(ctx, &found).Where("site_id = ?0 AND (?1 = '' OR id < ?1)", siteID, id)
	if len(query.Statuses) > 0 {
		q.Where("status IN (?)", bun.List(query.Statuses))
	}
	if query.EntryID != "" {
		q.Where("id IN (SELECT release_id FROM "+entriesTable+" WHERE site_id = ? AND entry_id = ?)", siteID, query.EntryID)
	}
	if !query.From.IsZero() {
		q.Where("COALESCE(scheduled_at, published_at) >= ? AND COALESCE(scheduled_at, published_at) < ?", query.From, query.To)
	}
	return found, q.OrderExpr("id DESC").Limit(int64(limit)).Scan(ctx)
}

// Sizes counts the entries of some releases, by id.
func (r Releases) Sizes(ctx context.Context, siteID string, ids []string) (map[string]int, error) {
	return db.CountBy(ctx, r.DB.Conn(ctx).NewSelect().Table(entriesTable).Where("site_id = ? AND release_id IN (?)", siteID, bun.List(ids)), "release_id")
}

const ofRelease = "site_id = ?0 AND release_id = ?1"

// Entries returns a release's, in order.
func (r Releases) Entries(ctx context.Context, release contracts.Release) ([]contracts.ReleaseEntry, error) {
	return r.entries.All(ctx, "position", ofRelease, release.SiteID, release.ID)
}

// SaveEntries adds some or changes them, and keeps what they replaced.
func (r Releases) SaveEntries(ctx context.Context, all []contracts.ReleaseEntry) error {
	for some := range slices.Chunk(all, 200) {
		_, err := r.DB.Conn(ctx).NewInsert().Model(&some).ModelTableExpr(entriesTable).On("CONFLICT (site_id, release_id, entry_id) DO UPDATE").Exec(ctx)
		if err != nil {
			return err
		}
	}
	return nil
}

// RemoveEntry reports whether the release had it.
func (r Releases) RemoveEntry(ctx context.Context, release contracts.Release, entryID string) (bool, error) {
	return r.entries.Delete(ctx, ofRelease+" AND entry_id = ?2", release.SiteID, release.ID, entryID)
}

// Keep stores what an entry's release replaced.
func (r Releases) Keep(ctx context.Context, e contracts.ReleaseEntry, replaced contracts.Replaced) error {
	_, err := r.DB.Conn(ctx).ExecContext(ctx, "UPDATE "+entriesTable+" SET replaced = ?3 WHERE "+ofRelease+" AND entry_id = ?2", e.SiteID, e.ReleaseID, e.EntryID, db.AsJSON(replaced))
	return err
}

// Kept returns that.
func (r Releases) Kept(ctx context.Context, e contracts.ReleaseEntry) (contracts.Replaced, error) {
	var kept db.JSON[contracts.Replaced]
	err := r.DB.Conn(ctx).QueryRowContext(ctx, "SELECT replaced FROM "+entriesTable+" WHERE "+ofRelease+" AND entry_id = ?2", e.SiteID, e.ReleaseID, e.EntryID).Scan(&kept)
	return kept.Content, err
}

// Forget erases what a release replaced.
func (r Releases) Forget(ctx context.Context, release contracts.Release) error {
	_, err := r.DB.Conn(ctx).ExecContext(ctx, "UPDATE "+entriesTable+" SET replaced = NULL, outcome = '' WHERE "+ofRelease, release.SiteID, release.ID)
	return err
}

// Follow subscribes to entries: one that is deleted for good leaves none of its values behind.
func (r Releases) Follow(ctx context.Context, event contracts.EntryChanged) error {
	if event.Action != contracts.ContentDeleted {
		return nil
	}
	_, err := r.DB.Conn(ctx).ExecContext(ctx, "UPDATE "+entriesTable+" SET replaced = NULL WHERE site_id = ? AND entry_id = ?", event.Schema.SiteID, event.Entry.ID)
	return err
}
