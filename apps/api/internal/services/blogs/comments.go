package blogs

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// comment's ids are the old system's.
type comment struct {
	contracts.Comment
	id, parent         string
	hadWebsite, isNote bool
}

// threadOf returns the comment that begins the thread of the one at an index. What readers saw begins with one that they saw.
func threadOf(comments []comment, byID map[string]int, at int) (root int) {
	const deepest = 1000
	root = at
	above, known := byID[comments[at].parent]
	for depth := 0; known; depth++ {
		if depth == deepest || above == at {
			return at
		}
		if comments[at].Status != contracts.CommentApproved || comments[above].Status == contracts.CommentApproved {
			root = above
		}
		above, known = byID[comments[above].parent]
	}
	return root
}

// writeComments adds those that the site has never had, so that one deleted since stays deleted.
func (b *blog) writeComments(ctx context.Context, notes *contracts.Report, p *post, entry contracts.Entry, isNew bool) error {
	if len(p.comments) == 0 {
		return nil
	}
	c, err := b.Schema.Collection(ctx, b.Who, p.Collection)
	if err != nil && !b.DryRun {
		return err
	}
	byID, ids := map[string]int{}, make([]string, len(p.comments))
	for i, said := range p.comments {
		if _, repeated := byID[said.id]; !repeated && said.id != "" && said.id != "0" {
			byID[said.id] = i
		}
	}
	for _, replies := range []bool{false, true} {
		for i, said := range p.comments {
			root := threadOf(p.comments, byID, i)
			if replies != (root != i) {
				continue
			}
			if said.EntryID = entry.ID; replies {
				said.ParentID = contracts.NullString(ids[root])
			}
			var added bool
			if ids[i], added, err = b.writeComment(ctx, notes, c, p, said, isNew); err != nil {
				return err
			}
			if added && replies && said.parent != p.comments[root].id {
				notes.Omit("replies to replies", 1, "threads have two levels, so each is under the comment that began its thread", p.Name)
			}
		}
	}
	return nil
}

func (b *blog) writeComment(ctx context.Context, notes *contracts.Report, c contracts.Collection, p *post, said comment, isNew bool) (id string, added bool, err error) {
	origin := intake.Origin(cmp.Or(p.alias, p.Origin), "comment", said.id, said.CreatedAt.String(), said.AuthorName)
	if !isNew {
		if id, err = b.Origins.Target(ctx, b.Who.SiteID, origin); id != "" || err != nil {
			notes.Comments.Existing++
			return id, false, err
		}
	}
	if said.Body == "" {
		notes.Omit("comments", 1, "they have no text", p.Name)
		return "", false, nil
	}
	if added = b.DryRun; !b.DryRun {
		said.AuthorName = cmp.Or(said.AuthorName, "Anonymous")
		added, err = b.Part(ctx, notes, "comments", p.Name, func(ctx context.Context) (err error) {
			if id, err = b.Comments.Adopt(ctx, b.Who, c, said.Comment); err != nil {
				return err
			}
			return b.Remember(ctx, origin, id)
		})
	}
	if added {
		notes.Comments.Created++
	}
	if added && said.isNote {
		notes.Omit("notes of editors and plugins", 1, "readers never saw them, so they are comments that await moderation", p.Name)
	}
	if added && said.hadWebsite {
		notes.Omit("commenters' websites", 1, "a comment has no place for one")
	}
	return id, added, err
}
