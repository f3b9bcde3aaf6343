// Package jobrepo stores the jobs that the queue gave up on.
package jobrepo

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Failed holds them. An empty site id stands for the instance.
type Failed struct{ *db.DB }

func (r Failed) table() db.Table[contracts.FailedJob] {
	return db.Table[contracts.FailedJob]{DB: r.DB, Name: "_pilcrow_failed_jobs"}
}

func inSite(siteID string) any {
	if siteID == "" {
		return bun.Safe("site_id IS NULL")
	}
	return bun.SafeQuery("site_id = ?", siteID)
}

// Insert stores a failure.
func (r Failed) Insert(ctx context.Context, job contracts.FailedJob) error {
	return r.table().Insert(ctx, []contracts.FailedJob{job})
}

// List returns the failures before an id, newest first.
func (r Failed) List(ctx context.Context, siteID, beforeID string, limit int) ([]contracts.FailedJob, error) {
	jobs := []contracts.FailedJob{}
	err := r.table().Select(ctx, &jobs).Where("?0 AND (?1 = '' OR id < ?1)", inSite(siteID), beforeID).OrderExpr("id DESC").Limit(int64(limit)).Scan(ctx)
	return jobs, err
}

// Take removes a failure, and returns it.
func (r Failed) Take(ctx context.Context, siteID, id string) (contracts.FailedJob, bool, error) {
	job, found, err := r.table().One(ctx, "? AND id = ?", inSite(siteID), id)
	if found {
		found, err = r.table().Delete(ctx, "? AND id = ?", inSite(siteID), id)
	}
	return job, found, err
}
