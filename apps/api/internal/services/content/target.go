package content

import (
	"cmp"
	"context"
	"maps"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// target is an entry that somebody is reading or changing.
type target struct {
	who        contracts.Actor
	schema     contracts.Schema
	collection contracts.Collection
	contracts.Entry
	// draft is the pending edit, if there is one.
	draft *contracts.Revision
	// found is its working values as they were loaded.
	found contracts.Data
	// loaded is its row as it was loaded, and copiedFrom the source of a new one. Both are for its events.
	loaded     contracts.Entry
	copiedFrom string
	// release is the id of the one that is changing it, for its events.
	release string
}

// working is what an editor sees: the draft if there is one.
func (t *target) working() contracts.Data {
	if t.draft == nil {
		return t.Data
	}
	return overlay(t.Data, t.draft.Data)
}

// stagedSlug is the rename that waits for the next publication.
func (t *target) stagedSlug() contracts.NullString {
	if t.draft == nil {
		return ""
	}
	return t.draft.Slug
}

func (t *target) dropDraft() { t.draft, t.DraftRevisionID = nil, "" }

// overlay returns base with the keys of changes, where null removes one.
func overlay(base, changes contracts.Data) contracts.Data {
	merged := make(contracts.Data, len(base)+len(changes))
	maps.Copy(merged, base)
	for slug, value := range changes {
		if merged[slug] = value; contracts.NoValue(value) {
			delete(merged, slug)
		}
	}
	return merged
}

func outsideTrash(e contracts.Entry) bool { return !e.InTrash() }

func (s *Service) load(ctx context.Context, view entries.View, c contracts.Collection, ref contracts.EntryRef, visible func(contracts.Entry) bool) (*target, error) {
	entry, err := entries.Find(ctx, s.rows(), c, ref, visible)
	t := &target{who: view.Who, schema: view.Schema, collection: c, Entry: entry, loaded: entry}
	if err == nil {
		err = s.loadDraft(ctx, t)
	}
	t.found = t.working()
	return t, err
}

// targetsOf is load for those of some entries that exist, in the trash too, with two queries.
func (s *Service) targetsOf(ctx context.Context, view entries.View, c contracts.Collection, ids []string) ([]*target, error) {
	rows, err := s.Entries.ByIDs(ctx, c, ids)
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	drafts, err := s.Revisions.ByIDs(ctx, c, contracts.Map(rows, func(e contracts.Entry) string { return string(e.DraftRevisionID) }))
	byEntry := map[string]*contracts.Revision{}
	for i := range drafts {
		byEntry[drafts[i].EntryID] = &drafts[i]
	}
	return contracts.Map(rows, func(e contracts.Entry) *target {
		t := &target{who: view.Who, schema: view.Schema, collection: c, Entry: e, loaded: e, draft: byEntry[e.ID]}
		t.found = t.working()
		return t
	}), err
}

func (s *Service) loadDraft(ctx context.Context, t *target) error {
	if t.DraftRevisionID == "" {
		return nil
	}
	draft, found, err := s.Revisions.ByID(ctx, t.collection, string(t.DraftRevisionID))
	if err == nil && !found {
		err = entries.ErrMissing(contracts.EntryRef{Collection: t.collection.Slug, Key: t.ID}) // deleted for good since its row was read
	}
	t.draft = &draft
	return err
}

func (s *Service) view(schema contracts.Schema, who contracts.Actor) entries.View {
	return entries.View{Schema: schema, Policy: s.Policy, Who: who}
}

// inspect runs a read that shows drafts.
func (s *Service) inspect(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, read func(*target) error) error {
	return s.look(ctx, who, contracts.ContentReadDrafts, ref, read)
}

// look runs a read of one entry. For somebody who may not read drafts, it has no trace of a pending edit.
func (s *Service) look(ctx context.Context, who contracts.Actor, permission contracts.Permission, ref contracts.EntryRef, read func(*target) error) error {
	return s.browse(ctx, who, permission, ref.Collection, func(view entries.View, sight entries.Sight) error {
		t, err := s.load(ctx, view, sight.Collection, ref, sight.Shows)
		if err != nil {
			return err
		}
		if t.Entry = asSeen(sight, t.Entry); !sight.Drafts {
			t.draft = nil
		}
		return read(t)
	})
}

func asSeen(sight entries.Sight, e contracts.Entry) contracts.Entry {
	if !sight.Drafts {
		e.DraftRevisionID, e.ScheduledAt, e.UpdatedAt = "", contracts.Time{}, e.LiveUpdatedAt
	}
	return e
}

func (s *Service) browse(ctx context.Context, who contracts.Actor, permission contracts.Permission, collection string, read func(entries.View, entries.Sight) error) error {
	if err := s.Require(who.AtBest(), permission); err != nil {
		return err
	}
	return s.Catalog.Read(ctx, contracts.SiteRef{ID: who.SiteID}, func(schema contracts.Schema) error {
		view := s.view(schema, who)
		sight, err := view.Collection(collection)
		if err := cmp.Or(err, s.Require(who.For(sight.Collection), permission)); err != nil {
			return err
		}
		return read(view, sight)
	})
}

// save stores a change to the entry, as a new version, with its event.
func (s *Service) save(ctx context.Context, t *target, action contracts.Action, details contracts.Details) error {
	t.Version++
	if err := s.saveSameVersion(ctx, t, action, details); err != nil {
		return err
	}
	return s.keepInStep(ctx, t)
}

func (s *Service) saveSameVersion(ctx context.Context, t *target, action contracts.Action, details contracts.Details) error {
	// Strictly later, so that every change gives a new _rev whatever the clock does.
	t.UpdatedAt = later(s.Now(), t.UpdatedAt.Add(time.Millisecond))
	if err := s.Entries.Update(ctx, t.collection, t.Entry); err != nil {
		return err
	}
	return s.emit(ctx, t, action, details)
}

func (s *Service) emit(ctx context.Context, t *target, action contracts.Action, details contracts.Details) error {
	return s.Emit(ctx, t.changed(action, details))
}

func (t *target) changed(action contracts.Action, details contracts.Details) contracts.EntryChanged {
	names := contracts.Details{"slug": t.Slug, "locale": t.Locale, "title": contracts.Excerpt(t.collection.TitleOf(t.Data))}
	event := contracts.EntryChanged{
		Change: contracts.Change{Action: action, By: t.who, TargetID: t.ID, Collection: t.collection.Slug, Details: names, Outdates: t.outdates(details["parts"] != nil)},
		Entry:  t.Entry, Schema: t.collection, CopiedFrom: t.copiedFrom, Before: t.loaded,
	}
	if t.release != "" {
		event.Details["releaseId"] = t.release
	}
	if maps.Copy(event.Details, details); t.draft != nil {
		event.Draft = t.working()
	}
	return event
}

func later(a, b contracts.Time) contracts.Time {
	if a.After(b) {
		return a
	}
	return b
}
