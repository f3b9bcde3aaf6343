package schemarepo

import (
	"context"
	"database/sql"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type statement interface {
	Exec(ctx context.Context, dest ...any) (sql.Result, error)
}

// change runs a write to the registry and gives the site a new schema version.
// Versions are ids, not a counter, so one that was rolled back never comes again
// and whatever was cached under it is harmless.
func (r Registry) change(ctx context.Context, siteID string, write statement) error {
	if _, err := write.Exec(ctx); err != nil {
		return err
	}
	_, err := r.Conn(ctx).ExecContext(ctx, "UPDATE _pilcrow_sites SET schema_version = ? WHERE id = ?", contracts.NewID(), siteID)
	return err
}
