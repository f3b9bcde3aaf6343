package structurerepo

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

const commentsTable = "_pilcrow_comments"

// inOpenThread leaves out, of an entry's comments, the replies to one that is not approved.
const inOpenThread = "parent_id IS NULL OR parent_id IN (SELECT id FROM _pilcrow_comments WHERE site_id = ? AND entry_id = ? AND status = 'approved')"

// Comments holds comments and the reactions to them.
type Comments struct{ db.Shelf[contracts.Comment] }

type commentRow struct {
	contracts.Comment
	SearchKey string
}

type reactionRow struct{ SiteID, CommentID, Reaction, Voter string }

// NewComments opens the shelf, on which comments are under the id of their entry.
func NewComments(d *db.DB) Comments {
	return Comments{db.NewShelf[contracts.Comment](d, commentsTable, "entry_id", "id")}
}

// Save stores a comment, new or changed.
func (r Comments) Save(ctx context.Context, c contracts.Comment) error {
	return db.Table[commentRow]{DB: r.DB, Name: commentsTable}.Save(ctx, "id", commentRow{c, contracts.Fold(c.AuthorName + "\n" + c.AuthorEmail + "\n" + c.Body)})
}

// List returns a page of comments.
func (r Comments) List(ctx context.Context, siteID string, query contracts.CommentQuery) ([]contracts.Comment, error) {
	comments, order, past := []contracts.Comment{}, "id", "id > ?"
	if query.NewestFirst {
		order, past = "id DESC", "id < ?"
	}
	q := r.Select(ctx, &comments).Where("site_id = ?", siteID).OrderExpr(order).Limit(int64(query.Limit))
	for condition, value := range map[string]string{"status = ?": string(query.Status), "entry_id = ?": query.EntryID, "author_email = ?": query.Email, past: query.After} {
		if value != "" {
			q.Where(condition, value)
		}
	}
	for column, ids := range map[string][]string{"collection_id": query.CollectionIDs, "parent_id": query.ParentIDs} {
		if ids != nil {
			q.Where("? IN (?)", bun.Name(column), bun.List(ids))
		}
	}
	if query.EntryID != "" {
		q.Where(inOpenThread, siteID, query.EntryID)
	}
	if query.RootsOnly {
		q.Where("parent_id IS NULL")
	}
	if query.Words != "" {
		q.Where("?", r.DB.Dialect.Contains("search_key", query.Words))
	}
	err := q.Scan(ctx)
	return comments, err
}

// Counts returns the number of comments in each status, in some collections and optionally on one entry.
func (r Comments) Counts(ctx context.Context, siteID string, collectionIDs []string, entryID string) (map[string]int, error) {
	q := r.DB.Conn(ctx).NewSelect().Table(commentsTable).Where("site_id = ? AND collection_id IN (?)", siteID, bun.List(collectionIDs))
	if entryID != "" {
		q.Where("entry_id = ?", entryID).Where(inOpenThread, siteID, entryID)
	}
	return db.CountBy(ctx, q, "status")
}

// DeleteOn removes the comments on an entry.
func (r Comments) DeleteOn(ctx context.Context, siteID, entryID string) error {
	return r.DeleteMatching(ctx, siteID, "entry_id = ?", entryID)
}

// Toggle adds a voter's reaction, or takes it back. It reports whether it is there now.
func (r Comments) Toggle(ctx context.Context, siteID, commentID, reaction, voter string) (bool, error) {
	reactions := db.Table[reactionRow]{DB: r.DB, Name: "_pilcrow_reactions"}
	removed, err := reactions.Delete(ctx, "site_id = ? AND comment_id = ? AND reaction = ? AND voter = ?", siteID, commentID, reaction, voter)
	if err != nil || removed {
		return false, err
	}
	return true, reactions.Insert(ctx, []reactionRow{{siteID, commentID, reaction, voter}})
}

// Reactions counts those to the approved comments on an entry.
func (r Comments) Reactions(ctx context.Context, siteID, entryID, voter string) (reactions []contracts.Reaction, err error) {
	err = r.DB.Conn(ctx).NewRaw(`
		SELECT comment_id, reaction, COUNT(*) AS count, COUNT(*) FILTER (WHERE voter = ?) > 0 AS own
		FROM _pilcrow_reactions r JOIN _pilcrow_comments c ON c.id = r.comment_id
		WHERE c.site_id = ? AND c.entry_id = ? AND c.status = ? GROUP BY 1, 2 ORDER BY 1, 2`,
		voter, siteID, entryID, contracts.CommentApproved).Scan(ctx, &reactions)
	return reactions, err
}
