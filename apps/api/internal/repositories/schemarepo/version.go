package schemarepo

import (
	"context"
	"database/sql"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type statement interface {
	Exec(ctx context.Context, dest ...any) (sql.Result, error)
}

// Touch gives the site a new schema version. Versions are ids, not a counter, so
// one that was rolled back never comes again and whatever was cached under it is harmless.
func (r Registry) Touch(ctx context.Context, siteID string) error {
	_, err := r.Conn(ctx).ExecContext(ctx, "UPDATE _pilcrow_sites SET schema_version = ? WHERE id = ?", contracts.NewID(), siteID)
	return err
}

func (r Registry) change(ctx context.Context, siteID string, write statement) error {
	_, err := write.Exec(ctx)
	return r.after(ctx, siteID, err)
}

// after follows a write to the registry, given its outcome.
func (r Registry) after(ctx context.Context, siteID string, err error) error {
	if err != nil {
		return err
	}
	return r.Touch(ctx, siteID)
}
