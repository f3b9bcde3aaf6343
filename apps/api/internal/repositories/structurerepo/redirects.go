package structurerepo

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Redirects holds redirects, under their sources.
type Redirects struct{ db.Shelf[contracts.Redirect] }

// NewRedirects opens the shelf.
func NewRedirects(d *db.DB) Redirects {
	return Redirects{db.NewShelf[contracts.Redirect](d, "_pilcrow_redirects", "source", "id")}
}

// Add stores a new redirect, which costs less than Save.
func (r Redirects) Add(ctx context.Context, redirect contracts.Redirect) error {
	return r.Insert(ctx, []contracts.Redirect{redirect})
}

// From returns the redirects that have one of some sources.
func (r Redirects) From(ctx context.Context, siteID string, sources []string) ([]contracts.Redirect, error) {
	return r.Matching(ctx, siteID, "source IN (?)", bun.List(sources))
}

// Patterns returns the redirects whose source is a pattern, oldest first.
func (r Redirects) Patterns(ctx context.Context, siteID string) ([]contracts.Redirect, error) {
	return r.Matching(ctx, siteID, "is_pattern")
}

// AutoTo returns the automatic redirects that lead to a path.
func (r Redirects) AutoTo(ctx context.Context, siteID, destination string) ([]contracts.Redirect, error) {
	return r.Matching(ctx, siteID, "auto AND destination = ?", destination)
}

// AddHits counts uses of a redirect.
func (r Redirects) AddHits(ctx context.Context, siteID, id string, hits int, at contracts.Time) error {
	_, err := r.DB.Conn(ctx).ExecContext(ctx, "UPDATE _pilcrow_redirects SET hits = hits + ?, last_hit_at = ? WHERE site_id = ? AND id = ?", hits, at, siteID, id)
	return err
}

// Misses holds the paths that were not found, under those paths.
type Misses struct{ db.Shelf[contracts.Miss] }

// NewMisses opens the shelf.
func NewMisses(d *db.DB) Misses {
	return Misses{db.NewShelf[contracts.Miss](d, "_pilcrow_misses", "path", "id")}
}

// Prune keeps the paths that were asked for most recently.
func (r Misses) Prune(ctx context.Context, siteID string, keep int) error {
	return r.DeleteMatching(ctx, siteID, "id NOT IN (SELECT id FROM _pilcrow_misses WHERE site_id = ? ORDER BY updated_at DESC, id DESC LIMIT ?)", siteID, keep)
}
