package comments

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// maxReplies bounds a threaded page. The flat list pages through any number.
const maxReplies = 5000

// PublicComment is an approved comment. It has no address of any kind.
type PublicComment struct {
	ID               string               `json:"id"`
	ParentID         contracts.NullString `json:"parentId"`
	AuthorName       string               `json:"authorName"`
	IsRegisteredUser bool                 `json:"isRegisteredUser"`
	Body             string               `json:"body" doc:"Plain text: escape it."`
	CreatedAt        contracts.Time       `json:"createdAt"`
	Replies          []PublicComment      `json:"replies,omitzero"`
}

// Discussion is a page of an entry's comments.
type Discussion struct {
	contracts.Page[PublicComment]
	Total int `json:"total" doc:"With replies, across all pages."`
}

func public(c contracts.Comment) PublicComment {
	return PublicComment{ID: c.ID, ParentID: c.ParentID, AuthorName: c.AuthorName, IsRegisteredUser: c.AccountID != "", Body: c.Body, CreatedAt: c.CreatedAt}
}

// Discussion returns a page of an entry's approved comments, oldest first. Threaded, it is a page of threads.
func (s *Service) Discussion(ctx context.Context, r Reader, ref contracts.EntryRef, threaded bool, request paging.Request) (d Discussion, err error) {
	c, e, err := s.subject(ctx, r, ref)
	if err != nil {
		return d, err
	}
	query := contracts.CommentQuery{EntryID: e.ID, Status: contracts.CommentApproved, RootsOnly: threaded}
	page, err := s.page(ctx, r.SiteID, query, request)
	counts, countsErr := s.Store.Counts(ctx, r.SiteID, []string{c.ID}, e.ID)
	d = Discussion{contracts.Page[PublicComment]{Items: contracts.Map(page.Items, public), NextCursor: page.NextCursor}, counts[string(contracts.CommentApproved)]}
	if err = cmp.Or(err, countsErr); err != nil || !threaded {
		return d, err
	}
	query.RootsOnly, query.ParentIDs, query.Limit = false, contracts.Map(page.Items, contracts.Comment.Key), maxReplies
	replies, err := s.Store.List(ctx, r.SiteID, query)
	for i, root := range d.Items {
		d.Items[i].Replies = contracts.Map(contracts.Where(replies, func(reply contracts.Comment) bool { return string(reply.ParentID) == root.ID }), public)
	}
	return d, err
}

func (s *Service) page(ctx context.Context, siteID string, query contracts.CommentQuery, request paging.Request) (contracts.Page[contracts.Comment], error) {
	var issues contracts.Issues
	size := issues.PageSize(request.Limit)
	if len(issues) > 0 {
		return contracts.Page[contracts.Comment]{}, issues.Err()
	}
	return paging.Read("comments"+query.EntryID, request.Cursor, size, contracts.Comment.Key, func(after string, limit int) ([]contracts.Comment, error) {
		query.After, query.Limit = after, limit
		return s.Store.List(ctx, siteID, query)
	})
}
