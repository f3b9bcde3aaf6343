// Package importrepo stores imports, and what each imported thing became.
package importrepo

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Imports holds a site's imports, newest first, under their fingerprints.
type Imports struct{ db.Shelf[contracts.Import] }

// NewImports opens the shelf.
func NewImports(d *db.DB) Imports {
	return Imports{db.NewShelf[contracts.Import](d, "_pilcrow_imports", "fingerprint", "id DESC")}
}

// Renew stores an import's progress and lease, and reports whether its holder still has it.
func (r Imports) Renew(ctx context.Context, i contracts.Import) (bool, error) {
	return r.whileHeld(ctx, i, "phase = ?, done = ?, total = ?, held_until = ?", i.Phase, i.Done, i.Total, i.HeldUntil)
}

// Advance is Renew for its position and report.
func (r Imports) Advance(ctx context.Context, i contracts.Import) (bool, error) {
	return r.whileHeld(ctx, i, "position = ?, report = ?", i.Position, i.Report)
}

func (r Imports) whileHeld(ctx context.Context, i contracts.Import, set string, values ...any) (bool, error) {
	result, err := r.DB.Conn(ctx).ExecContext(ctx, "UPDATE _pilcrow_imports SET "+set+" WHERE site_id = ? AND id = ? AND holder = ?", append(values, i.SiteID, i.ID, i.Holder)...)
	if err != nil {
		return false, err
	}
	count, err := result.RowsAffected()
	return count > 0, err
}

// Origins holds what the things of other systems became.
type Origins struct{ *db.DB }

// Target returns the id that an origin was given, or "".
func (r Origins) Target(ctx context.Context, siteID, origin string) (target string, err error) {
	err = r.Conn(ctx).QueryRowContext(ctx, "SELECT target FROM _pilcrow_origins WHERE site_id = ? AND origin = ?", siteID, origin).Scan(&target)
	return target, db.OrMissing(err, nil)
}

// Set records the id that an origin is given.
func (r Origins) Set(ctx context.Context, siteID, origin, target string) error {
	_, err := r.Conn(ctx).ExecContext(ctx, "INSERT INTO _pilcrow_origins VALUES (?, ?, ?) ON CONFLICT (site_id, origin) DO UPDATE SET target = EXCLUDED.target", siteID, origin, target)
	return err
}
