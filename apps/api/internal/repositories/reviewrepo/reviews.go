// Package reviewrepo stores reviews and their notes.
package reviewrepo

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Reviews holds reviews, under the ids of their entries.
type Reviews struct{ db.Shelf[contracts.Review] }

// NewReviews opens the shelf.
func NewReviews(d *db.DB) Reviews {
	return Reviews{db.NewShelf[contracts.Review](d, "_pilcrow_reviews", "collection_id", "id")}
}

// Before returns those that a query picks before an id, the last first. An empty id picks all.
func (r Reviews) Before(ctx context.Context, siteID string, query contracts.ReviewQuery, collectionIDs []string, id string, limit int) ([]contracts.Review, error) {
	found := []contracts.Review{}
	err := r.Select(ctx, &found).Where("site_id = ? AND collection_id IN (?)", siteID, bun.List(collectionIDs)).
		Where("(?0 = '' OR status = ?0) AND (?1 = '' OR id < ?1) AND assignees LIKE ?2", query.Status, id, "%"+query.Assignee+"%").
		OrderExpr("id DESC").Limit(int64(limit)).Scan(ctx)
	return found, err
}

// DeleteIn removes a collection's.
func (r Reviews) DeleteIn(ctx context.Context, c contracts.Collection) error {
	return r.DeleteMatching(ctx, c.SiteID, "collection_id = ?", c.ID)
}

// Notes holds notes, under the ids of their entries, the oldest first.
type Notes struct{ db.Shelf[contracts.ReviewNote] }

// NewNotes opens the shelf.
func NewNotes(d *db.DB) Notes {
	return Notes{db.NewShelf[contracts.ReviewNote](d, "_pilcrow_review_notes", "entry_id", "id")}
}

// DeleteOf removes an entry's.
func (r Notes) DeleteOf(ctx context.Context, siteID, entryID string) error {
	return r.DeleteMatching(ctx, siteID, "entry_id = ?", entryID)
}
