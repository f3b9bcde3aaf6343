package comments

import (
	"cmp"
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// CommentItem is a comment as moderators see it.
type CommentItem struct {
	contracts.Comment
	Collection string `json:"collection"`
}

// Filter picks comments. Empty parts pick all.
type Filter struct {
	Status, Collection, Search string
}

func statuses() []string { return []string{"pending", "approved", "spam", "trash"} }

// beat is the collections whose comments somebody moderates.
type beat []contracts.Collection

func (s *Service) beatOf(ctx context.Context, who contracts.Actor, permission contracts.Permission) (beat, error) {
	all, err := s.Catalog.All(ctx, who.SiteID)
	return contracts.Where(all, func(c contracts.Collection) bool { return s.Grants(who.For(c), contracts.CommentsModerate) }), cmp.Or(s.Require(who.AtBest(), permission), err)
}

// ids picks one collection, or with no slug all.
func (b beat) ids(slug string) []string {
	return contracts.Map(contracts.Where(b, func(c contracts.Collection) bool { return slug == "" || c.Slug == slug }), func(c contracts.Collection) string { return c.ID })
}

func (b beat) of(comment contracts.Comment) (contracts.Collection, bool) {
	return contracts.Find(b, func(c contracts.Collection) bool { return c.ID == comment.CollectionID })
}

func (b beat) item(comment contracts.Comment) CommentItem {
	c, _ := b.of(comment)
	return CommentItem{comment, c.Slug}
}

func (s *Service) find(ctx context.Context, siteID string, b beat, id string) (contracts.Comment, contracts.Collection, error) {
	comment, err := contracts.Need(ctx, s.Store, siteID, kind, id)
	c, found := b.of(comment)
	if !found {
		err = cmp.Or(err, contracts.ErrNoSuch(kind))
	}
	return comment, c, err
}

// List returns a page of comments, newest first.
func (s *Service) List(ctx context.Context, who contracts.Actor, filter Filter, request paging.Request) (contracts.Page[CommentItem], error) {
	var issues contracts.Issues
	issues.OneOf("status", cmp.Or(filter.Status, "pending"), statuses()...)
	b, err := s.beatOf(ctx, who, contracts.CommentsModerate)
	if err := cmp.Or(err, issues.Err()); err != nil {
		return contracts.Page[CommentItem]{}, err
	}
	query := contracts.CommentQuery{Status: contracts.CommentStatus(filter.Status), CollectionIDs: b.ids(filter.Collection), Words: filter.Search, NewestFirst: true}
	page, err := s.page(ctx, who.SiteID, query, request)
	return contracts.Page[CommentItem]{Items: contracts.Map(page.Items, b.item), NextCursor: page.NextCursor}, err
}

// Counts returns the number of comments in each status.
func (s *Service) Counts(ctx context.Context, who contracts.Actor) (map[string]int, error) {
	b, err := s.beatOf(ctx, who, contracts.CommentsModerate)
	if err != nil {
		return nil, err
	}
	stored, err := s.Store.Counts(ctx, who.SiteID, b.ids(""), "")
	counts := map[string]int{}
	for _, status := range statuses() {
		counts[status] = stored[status]
	}
	return counts, err
}

// Get returns a comment.
func (s *Service) Get(ctx context.Context, who contracts.Actor, id string) (CommentItem, error) {
	b, refusal := s.beatOf(ctx, who, contracts.CommentsModerate)
	comment, _, err := s.find(ctx, who.SiteID, b, id)
	return b.item(comment), cmp.Or(refusal, err)
}

// SetStatus moderates a comment.
func (s *Service) SetStatus(ctx context.Context, who contracts.Actor, id, status string) (item CommentItem, err error) {
	err = s.Write(ctx, who.AtBest(), contracts.CommentsModerate, func(ctx context.Context) error {
		var issues contracts.Issues
		issues.OneOf("status", status, statuses()...)
		b, refusal := s.beatOf(ctx, who, contracts.CommentsModerate)
		comment, c, err := s.find(ctx, who.SiteID, b, id)
		if err := cmp.Or(refusal, issues.Err(), err); err != nil {
			return err
		}
		before := comment.Status
		comment.Status, comment.UpdatedAt = contracts.CommentStatus(status), s.Now()
		event := changed(who, contracts.CommentModerated, c, comment)
		item, event.Before = b.item(comment), before
		return cmp.Or(s.Store.Save(ctx, comment), s.Emit(ctx, event))
	})
	return item, err
}

// Delete removes a comment for good, with its replies.
func (s *Service) Delete(ctx context.Context, who contracts.Actor, id string) error {
	return s.Write(ctx, who, contracts.CommentsDelete, func(ctx context.Context) error {
		b, refusal := s.beatOf(ctx, who, contracts.CommentsDelete)
		comment, c, err := s.find(ctx, who.SiteID, b, id)
		if err := cmp.Or(refusal, err); err != nil {
			return err
		}
		return cmp.Or(s.Store.Delete(ctx, who.SiteID, id), s.Emit(ctx, changed(who, contracts.CommentDeleted, c, comment)))
	})
}

// Bulk approves, marks as spam, trashes or deletes some comments, and counts those that it found.
func (s *Service) Bulk(ctx context.Context, who contracts.Actor, ids []string, action string) (affected int, err error) {
	err = s.Write(ctx, who.AtBest(), contracts.CommentsModerate, func(ctx context.Context) error {
		var issues contracts.Issues
		if issues.OneOf("action", action, "approve", "spam", "trash", "delete"); len(ids) == 0 || len(ids) > contracts.MaxPageSize {
			issues.Add("ids", contracts.IssueInvalidValue, "must have 1 to %d items", contracts.MaxPageSize)
		}
		if len(issues) > 0 {
			return issues.Err()
		}
		// Replies first, so that they are counted before their thread takes them along.
		for _, id := range slices.Backward(slices.Compact(slices.Sorted(slices.Values(ids)))) {
			var err error
			if action == "delete" {
				err = s.Delete(ctx, who, id)
			} else {
				_, err = s.SetStatus(ctx, who, id, cmp.Or(map[string]string{"approve": "approved"}[action], action))
			}
			if err == nil {
				affected++
			} else if !contracts.NotFound.Matches(err) {
				return err
			}
		}
		return nil
	})
	return affected, err
}
