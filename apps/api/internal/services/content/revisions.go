package content

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// RevisionItem is an entry's values at one time.
type RevisionItem struct {
	ID         string               `json:"id"`
	Collection string               `json:"collection"`
	EntryID    string               `json:"entryId"`
	Data       contracts.Data       `json:"data" doc:"Holds _slug too, if the revision renames the entry."`
	AuthorID   contracts.NullString `json:"authorId"`
	Author     *contracts.Person    `json:"author"`
	CreatedAt  contracts.Time       `json:"createdAt"`
}

// History is an entry's revisions.
type History struct {
	Items []RevisionItem `json:"items"`
	Total int            `json:"total"`
}

// Comparison is the two sides of an entry.
type Comparison struct {
	HasChanges bool           `json:"hasChanges" doc:"A draft is pending."`
	Live       contracts.Data `json:"live" nullable:"true"`
	Draft      contracts.Data `json:"draft" nullable:"true" doc:"Holds _slug too, if the draft renames the entry."`
}

func revisionItem(c contracts.Collection, r contracts.Revision) RevisionItem {
	item := RevisionItem{ID: r.ID, Collection: c.Slug, EntryID: r.EntryID, Data: withSlug(r.Data, r.Slug), Author: r.Author, CreatedAt: r.CreatedAt}
	if r.Author != nil {
		item.AuthorID = contracts.NullString(r.Author.ID)
	}
	return item
}

func withSlug(data contracts.Data, slug contracts.NullString) contracts.Data {
	if data = overlay(nil, data); slug != "" {
		data["_slug"] = contracts.JSONString(string(slug))
	}
	return data
}

// Compare returns an entry's live values and its pending draft.
func (s *Service) Compare(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (sides Comparison, err error) {
	err = s.inspect(ctx, who, ref, func(t *target) error {
		if sides = (Comparison{HasChanges: t.draft != nil}); t.IsLive() {
			sides.Live = t.Data
		}
		if t.draft != nil {
			sides.Draft = withSlug(t.working(), t.stagedSlug())
		}
		return s.Files.Present(ctx, t.collection, false, sides.Live, sides.Draft)
	})
	return sides, err
}

// History returns an entry's revisions, newest first.
func (s *Service) History(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, limit *int) (history History, err error) {
	err = s.inspect(ctx, who, ref, func(t *target) error {
		var issues contracts.Issues
		size := issues.PageSize(limit)
		if len(issues) > 0 {
			return issues.Err()
		}
		revisions, err := s.Revisions.History(ctx, t.collection, t.ID)
		history = History{Items: make([]RevisionItem, min(size, len(revisions))), Total: len(revisions)}
		for i := range history.Items {
			history.Items[i] = revisionItem(t.collection, revisions[i])
		}
		return err
	})
	return history, err
}

// Revision returns one revision.
func (s *Service) Revision(ctx context.Context, who contracts.Actor, id string) (item RevisionItem, err error) {
	ref, err := s.locate(ctx, who, contracts.ContentReadDrafts, id)
	if err != nil {
		return item, err
	}
	err = s.inspect(ctx, who, ref, func(t *target) error {
		revision, err := s.revision(ctx, t, id)
		item = revisionItem(t.collection, revision)
		return err
	})
	return item, err
}

// RestoreRevision copies a revision into a new draft. Live values stay as they
// are, and so do fields that were added after the revision.
func (s *Service) RestoreRevision(ctx context.Context, who contracts.Actor, id string, guard Guard) (EntryResult, error) {
	ref, err := s.locate(ctx, who, toEdit().ownDraft, id)
	if err != nil {
		return EntryResult{}, err
	}
	return s.change(ctx, who, ref, toEdit(), guard, func(ctx context.Context, t *target) error {
		revision, err := s.revision(ctx, t, id)
		if err != nil {
			return err
		}
		if err := s.stage(ctx, t, overlay(t.working(), revision.Data), cmp.Or(revision.Slug, t.Slug), false); err != nil {
			return err
		}
		return s.save(ctx, t, contracts.ContentRevisionRestored, contracts.Details{"revisionId": id})
	})
}

func (s *Service) locate(ctx context.Context, who contracts.Actor, permission contracts.Permission, revisionID string) (ref contracts.EntryRef, err error) {
	if err := s.Require(who, permission); err != nil {
		return ref, err
	}
	var found bool
	if ref.Collection, ref.Key, found, err = s.Revisions.Locate(ctx, who.SiteID, revisionID); err == nil && !found {
		err = errNoRevision(revisionID)
	}
	return ref, err
}

func (s *Service) revision(ctx context.Context, t *target, id string) (contracts.Revision, error) {
	revision, found, err := s.Revisions.ByID(ctx, t.collection, id)
	if err == nil && !found {
		err = errNoRevision(id)
	}
	return revision, err
}

func errNoRevision(id string) error {
	return contracts.NotFound.Errorf("There is no revision %q.", contracts.Excerpt(id))
}
