package content

import (
	"bytes"
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// keepInStep gives an entry's translations its values of the fields that are not translatable.
// Live values follow a live entry. While no locale is live, they follow each edit.
// Otherwise an edit waits in its own locale until that is published.
func (s *Service) keepInStep(ctx context.Context, t *target) error {
	values := contracts.Data{}
	for _, f := range t.collection.Stored {
		if f.Translatable {
			continue
		}
		if t.IsLive() {
			values[f.Slug] = t.Data[f.Slug]
		} else if now := t.working()[f.Slug]; !bytes.Equal(now, t.found[f.Slug]) {
			values[f.Slug] = now
		}
	}
	if len(values) == 0 {
		return nil
	}
	group, err := s.Entries.InGroup(ctx, t.collection, t.TranslationGroup, "")
	if !t.IsLive() && slices.ContainsFunc(group, contracts.Entry.IsLive) {
		return nil
	}
	for _, entry := range group {
		if err == nil && entry.ID != t.ID {
			err = s.follow(ctx, &target{who: t.who, schema: t.schema, collection: t.collection, Entry: entry}, t, values)
		}
	}
	return err
}

// follow changes a translation's base and its draft. A live value does not overwrite a pending edit of the same field.
func (s *Service) follow(ctx context.Context, t, leader *target, values contracts.Data) error {
	if err := s.loadDraft(ctx, t); err != nil {
		return err
	}
	base, err := s.baseData(ctx, t)
	if err != nil {
		return err
	}
	working, changed, pending := t.working(), contracts.Data{}, contracts.Data{}
	for slug, value := range values {
		if edited := !bytes.Equal(working[slug], base[slug]); !edited || !leader.IsLive() {
			pending[slug] = value
		}
		if !bytes.Equal(base[slug], value) || !leader.IsLive() && !bytes.Equal(working[slug], value) {
			changed[slug] = value
		}
	}
	if len(changed) == 0 {
		return nil
	}
	if err := s.mayReach(t, slices.Min(slices.Collect(maps.Keys(changed)))); err != nil {
		return err
	}
	if t.Data, t.BaseRevisionID = overlay(base, changed), ""; t.IsLive() {
		t.LiveUpdatedAt = s.Now()
	}
	if t.draft != nil {
		err = s.stage(ctx, t, edit{data: overlay(working, pending), slug: cmp.Or(t.stagedSlug(), t.Slug), selections: t.selections()}, false)
	} else if err = s.recordBase(ctx, t); err == nil {
		err = s.Revisions.Prune(ctx, t.collection, t.Entry, s.RevisionsKept)
	}
	if err != nil {
		return err
	}
	t.Version++
	return s.saveSameVersion(ctx, t, contracts.ContentUpdated, contracts.Details{"fields": slices.Sorted(maps.Keys(changed)), "sharedFrom": leader.ID, "sharedLive": leader.IsLive()})
}

// checkShared refuses an edit of what all locales share, unless the actor may edit them all.
func (s *Service) checkShared(ctx context.Context, t *target, data contracts.Data, relinked func(contracts.Field) bool) error {
	before := t.working()
	shared, found := contracts.Find(t.collection.Fields, func(f contracts.Field) bool {
		return relinked != nil && relinked(f) || !f.Translatable && !sameValue(data[f.Slug], before[f.Slug])
	})
	if !found {
		return nil
	}
	group, err := s.Entries.InGroup(ctx, t.collection.Only(func(contracts.Field) bool { return false }), t.TranslationGroup, "")
	for _, entry := range group {
		if err == nil && entry.ID != t.ID {
			err = s.mayReach(&target{who: t.who, collection: t.collection, Entry: entry}, shared.Slug)
		}
	}
	return err
}

func (s *Service) mayReach(translation *target, field string) error {
	if s.authorize(translation, toEdit()) != nil {
		return contracts.Forbidden.At(field, contracts.IssueInvalidValue, "would change the %s translation too, which you may not edit", translation.Locale)
	}
	return nil
}

// LiveTranslation returns one that has the shared values as readers see them, or the zero entry. It checks no permission.
func (s *Service) LiveTranslation(ctx context.Context, c contracts.Collection, e contracts.Entry) (contracts.Entry, error) {
	if len(c.Shared()) == 0 {
		return contracts.Entry{}, nil
	}
	group, err := s.Entries.InGroup(ctx, c, e.TranslationGroup, "")
	live, _ := contracts.Find(group, contracts.Entry.IsLive)
	return live, err
}
