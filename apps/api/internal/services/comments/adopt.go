package comments

import (
	"cmp"
	"context"
	"strings"

	"github.com/oklog/ulid/v2"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// WordPress allows this much.
const maxAdoptedLength = 65_535

// Adopt stores a comment that was made elsewhere, with its own date and status. Its parent must begin a thread.
func (s *Service) Adopt(ctx context.Context, who contracts.Actor, c contracts.Collection, comment contracts.Comment) (id string, err error) {
	var issues contracts.Issues
	issues.RequireText("authorName", comment.AuthorName, maxAdoptedLength)
	if issues.RequireText("body", comment.Body, maxAdoptedLength); len(issues) > 0 {
		return "", issues.Err()
	}
	at := cmp.Or(comment.CreatedAt, s.Now())
	// Comments are listed by id, so an id begins with the comment's own time.
	id = ulid.MustNew(uint64(max(at.Std().UnixMilli(), 0)), nil).String()[:10] + contracts.NewID()[10:]
	comment.Owned, comment.CollectionID = contracts.Owned{ID: id, SiteID: who.SiteID, CreatedAt: at, UpdatedAt: at}, c.ID
	comment.AuthorEmail, comment.Body = accounts.NormalizeEmail(comment.AuthorEmail), strings.TrimSpace(comment.Body)
	return id, s.Write(ctx, who, contracts.CommentsModerate, func(ctx context.Context) error {
		if comment.ParentID != "" {
			if _, found, err := s.Store.Get(ctx, who.SiteID, string(comment.ParentID)); err != nil {
				return err
			} else if !found {
				comment.ParentID = ""
			}
		}
		return cmp.Or(s.Store.Save(ctx, comment), s.Emit(ctx, changed(who, contracts.CommentCreated, c, comment).Change))
	})
}
