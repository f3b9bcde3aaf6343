package content

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// edit is what an entry is to become.
type edit struct {
	data       contracts.Data
	slug       contracts.NullString
	selections contracts.Selections
	// parts is nil to keep those that wait already.
	parts *contracts.Parts
	// shared says that the pending draft is the work of several, the actor among them.
	shared bool
}

// stage makes an edit the entry's pending draft. With
// replace it overwrites the draft, unless that is somebody else's work.
func (s *Service) stage(ctx context.Context, t *target, next edit, replace bool) error {
	if err := s.recordBase(ctx, t); err != nil {
		return err
	}
	draft := s.newRevision(t, t.who.AccountID, next.data)
	if draft.Selections, draft.Parts = next.selections, cmp.Or(next.parts, t.heldParts()); next.slug != t.Slug {
		draft.Slug = next.slug
	}
	if replace && t.draft != nil && (next.shared || t.draft.Author != nil && t.draft.Author.ID == t.who.AccountID) {
		draft.ID = t.draft.ID
	}
	if err := s.Revisions.Save(ctx, t.collection, draft); err != nil {
		return err
	}
	// As the store would return it: a value that was cleared must hide the row's.
	draft.Data = make(contracts.Data, len(t.collection.Stored))
	for _, f := range t.collection.Stored {
		draft.Data[f.Slug] = next.data[f.Slug]
	}
	t.draft, t.DraftRevisionID = &draft, contracts.NullString(draft.ID)
	if err := s.mirrorDraft(ctx, t); err != nil {
		return err
	}
	return s.Revisions.Prune(ctx, t.collection, t.Entry, s.RevisionsKept)
}

// recordBase puts the row's values in the history, if they are not there yet.
func (s *Service) recordBase(ctx context.Context, t *target) error {
	if t.BaseRevisionID != "" {
		return nil
	}
	base := s.newRevision(t, string(t.AuthorID), t.Data)
	t.BaseRevisionID = contracts.NullString(base.ID)
	return s.Revisions.Save(ctx, t.collection, base)
}

func (s *Service) newRevision(t *target, authorID string, data contracts.Data) contracts.Revision {
	revision := contracts.Revision{ID: contracts.NewID(), EntryID: t.ID, Data: data, CreatedAt: s.Now()}
	if authorID != "" {
		revision.Author = &contracts.Person{ID: authorID}
	}
	return revision
}

// mirrorDraft copies the draft of an unpublished entry into its row, so that lists
// show, sort and filter by it. A draft that the row cannot take waits in its
// revision, and publishing it will say why.
func (s *Service) mirrorDraft(ctx context.Context, t *target) error {
	if t.draft == nil || t.Status == contracts.Published {
		return nil
	}
	data := t.working()
	err := s.checkStorable(ctx, t, data)
	if _, refused := contracts.AsRefusal(err); refused {
		return nil
	}
	t.Data = data
	return err
}

// writeThrough is an edit in a collection that keeps no revisions.
func (s *Service) writeThrough(ctx context.Context, t *target, next edit) error {
	if err := s.link(ctx, t, next.selections); err != nil {
		return err
	}
	if t.Data = next.data; !t.IsLive() {
		t.BaseRevisionID = ""
		return nil
	}
	t.LiveUpdatedAt = s.Now()
	live := s.newRevision(t, t.who.AccountID, next.data)
	live.ID = string(t.BaseRevisionID)
	return s.Revisions.Save(ctx, t.collection, live)
}

// DiscardDraft goes back to the live values, or for an entry that was never
// published to those it was created with. The draft stays in the history.
func (s *Service) DiscardDraft(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, guard Guard) (EntryResult, error) {
	return s.change(ctx, who, ref, toEdit(), guard, func(ctx context.Context, t *target) (err error) {
		if t.draft == nil {
			return nil
		}
		if t.IsLive() {
			t.ScheduledAt = contracts.Time{} // nothing is left to publish
		} else {
			if t.Data, err = s.baseData(ctx, t); err != nil {
				return err
			}
			if err := s.checkStorable(ctx, t, t.Data); err != nil {
				return err
			}
		}
		discarded := t.DraftRevisionID
		t.dropDraft()
		return s.save(ctx, t, contracts.ContentDraftDiscarded, contracts.Details{"revisionId": discarded})
	})
}
