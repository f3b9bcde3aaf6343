package content

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// RevisionItem is an entry's values at one time.
type RevisionItem struct {
	ID         string               `json:"id"`
	Collection string               `json:"collection"`
	EntryID    string               `json:"entryId"`
	Data       contracts.Data       `json:"data" doc:"Holds _slug and _references too, if the revision changes those."`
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
	Draft      contracts.Data `json:"draft" nullable:"true" doc:"Holds _slug and _references too, if the draft changes those."`
}

func revisionItem(c contracts.Collection, r contracts.Revision) RevisionItem {
	item := RevisionItem{ID: r.ID, Collection: c.Slug, EntryID: r.EntryID, Data: withPending(c, r.Data, r), Author: r.Author, CreatedAt: r.CreatedAt}
	if r.Author != nil {
		item.AuthorID = contracts.NullString(r.Author.ID)
	}
	return item
}

// withPending adds to data what else a revision changes.
func withPending(c contracts.Collection, data contracts.Data, r contracts.Revision) contracts.Data {
	if data = entries.Values(c, data); r.Slug != "" {
		data["_slug"] = contracts.JSONString(string(r.Slug))
	}
	chosen, seen := map[string][]string{}, map[string][]string{}
	for _, f := range c.References() {
		if selection, edited := r.Selections[f.ID]; edited {
			chosen[f.Slug], seen[f.Slug] = append([]string{}, selection.Groups...), append([]string{}, selection.Baseline...)
		}
	}
	if len(chosen) > 0 {
		data["_references"], _ = json.Marshal(chosen) // strings always encode
		data["_referencesBaseline"], _ = json.Marshal(seen)
	}
	return data
}

// Compare returns an entry's live values and its pending draft.
func (s *Service) Compare(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (sides Comparison, err error) {
	err = s.inspect(ctx, who, ref, func(t *target) error {
		if sides = (Comparison{HasChanges: t.draft != nil}); t.IsLive() {
			sides.Live = entries.Values(t.collection, t.Data)
		}
		if t.draft != nil {
			sides.Draft = withPending(t.collection, t.working(), *t.draft)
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
		restored, err := s.restored(ctx, t, revision)
		if err != nil {
			return err
		}
		if err := s.stage(ctx, t, restored, false); err != nil {
			return err
		}
		return s.save(ctx, t, contracts.ContentRevisionRestored, contracts.Details{"revisionId": id})
	})
}

// restored is the edit that goes back to a revision, in the fields that the actor may change.
func (s *Service) restored(ctx context.Context, t *target, revision contracts.Revision) (next edit, err error) {
	next = edit{data: overlay(nil, t.working()), slug: cmp.Or(revision.Slug, t.Slug), selections: contracts.Selections{}}
	maps.Copy(next.selections, t.selections())
	for _, f := range t.collection.Fields {
		value, has := revision.Data[f.Slug]
		selection, edited := revision.Selections[f.ID]
		switch {
		case err != nil || !t.who.MayChange(t.collection, f):
		case edited:
			selection.Baseline, err = s.linked(ctx, t, f.End)
			next.selections[f.ID] = selection
		case has && !fieldtypes.Fits(f.FieldOptions, value):
			err = contracts.Invalid(f.Slug, "has become a %s field, and this revision's value is none; copy what you need from it instead", f.Type)
		case has:
			next.data = overlay(next.data, contracts.Data{f.Slug: value})
		}
	}
	return next, cmp.Or(err, s.checkShared(ctx, t, next.data, func(f contracts.Field) bool { _, chosen := revision.Selections[f.ID]; return chosen }))
}

func (s *Service) locate(ctx context.Context, who contracts.Actor, permission contracts.Permission, revisionID string) (ref contracts.EntryRef, err error) {
	if err := s.Require(who.AtBest(), permission); err != nil {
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
