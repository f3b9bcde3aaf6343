// Package airepo counts each site's requests to the AI provider.
package airepo

import (
	"context"
	"time"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Usage has one row for a site, about the last UTC day on which it asked.
type Usage struct{ *db.DB }

type usageRow struct {
	SiteID, Day string
	Requests    int
}

func (r Usage) table() db.Table[usageRow] {
	return db.Table[usageRow]{DB: r.DB, Name: "_pilcrow_ai_usage"}
}

func dayOf(at contracts.Time) string { return at.Std().UTC().Format(time.DateOnly) }

// Requests returns a site's count for the day of an instant.
func (r Usage) Requests(ctx context.Context, siteID string, at contracts.Time) (int, error) {
	row, _, err := r.table().One(ctx, "site_id = ? AND day = ?", siteID, dayOf(at))
	return row.Requests, err
}

// SetRequests replaces it.
func (r Usage) SetRequests(ctx context.Context, siteID string, at contracts.Time, count int) error {
	return r.table().Save(ctx, "site_id", usageRow{siteID, dayOf(at), count})
}
