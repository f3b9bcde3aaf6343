package content

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"reflect"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Revert is Release the other way round. Give it the entries last first, since translations share values.
// What they hold now stays as their drafts. No review is asked for: readers get back what they had.
func (s *Service) Revert(ctx context.Context, who contracts.Actor, all []contracts.ReleaseEntry, replaced func(contracts.ReleaseEntry) (contracts.Replaced, error)) ([]Problem, error) {
	return s.together(ctx, who, all, func(ctx context.Context, t *target, item contracts.ReleaseEntry) error {
		was, err := replaced(item)
		if err != nil {
			return err
		}
		return s.revert(ctx, t, was)
	})
}

func (s *Service) revert(ctx context.Context, t *target, was contracts.Replaced) (err error) {
	kept := edit{data: t.working(), slug: cmp.Or(t.stagedSlug(), t.Slug), parts: t.heldParts()}
	if kept.selections, err = s.revertLinks(ctx, t, was.Links); err != nil {
		return err
	}
	if was.Parts != nil && kept.parts == nil {
		if kept.parts, err = s.partsOf(ctx, t); reflect.DeepEqual(kept.parts, was.Parts) {
			kept.parts = nil
		}
	}
	if err := cmp.Or(err, s.recordBase(ctx, t), s.setParts(ctx, t, was.Parts), s.revertValues(ctx, t, was)); err != nil {
		return err
	}
	action, details, taken := contracts.ContentUnpublished, contracts.Details{}, s.checkSlugFree(ctx, t, was.Slug)
	if t.PublishedAt = was.PublishedAt; was.Live {
		if t.Slug != was.Slug && t.IsLive() {
			details["previousSlug"] = t.Slug
		}
		t.Status, t.Slug, t.LiveUpdatedAt, action = contracts.Published, was.Slug, s.Now(), contracts.ContentPublished
		err = cmp.Or(taken, s.checkStorable(ctx, t, t.Data))
	} else {
		// Its translations follow it only while it is live.
		err = s.keepInStep(ctx, t)
		// The entry before it may want the slug back.
		if t.Status, t.ScheduledAt = contracts.Draft, (contracts.Time{}); taken == nil {
			t.Slug = was.Slug
		}
	}
	t.dropDraft()
	if t.BaseRevisionID = ""; err == nil {
		err = s.recordBase(ctx, t)
	}
	if details["revisionId"] = t.BaseRevisionID; err == nil && kept.differsFrom(t) {
		err = s.stage(ctx, t, kept, false)
	}
	if err != nil {
		return err
	}
	return s.save(ctx, t, action, details)
}

func (e edit) differsFrom(t *target) bool {
	return e.slug != t.Slug || e.parts != nil || len(e.selections) > 0 || !maps.EqualFunc(e.data, t.Data, func(a, b json.RawMessage) bool { return bytes.Equal(a, b) })
}

// revertValues starts from the base, so that a field which has been added since shows nothing of a draft.
func (s *Service) revertValues(ctx context.Context, t *target, was contracts.Replaced) error {
	values := contracts.Data{}
	for _, f := range t.collection.Stored {
		value, known := was.Values[f.ID]
		if from := was.Types[f.ID]; from != f.Type && !contracts.NoValue(value) {
			var fits bool
			if value, fits = fieldtypes.Convert(contracts.FieldOptions{Type: from}, f.FieldOptions, value); !fits {
				return contracts.Invalid(f.Slug, "has become a %s field, which cannot hold the value that it had", f.Type)
			}
		}
		if known {
			values[f.Slug] = value
		}
	}
	base, err := s.baseData(ctx, t)
	t.Data = overlay(base, values)
	return err
}

// revertLinks returns the selections that would undo it.
func (s *Service) revertLinks(ctx context.Context, t *target, byFieldID map[string][]string) (contracts.Selections, error) {
	kept, back := contracts.Selections{}, contracts.Selections{}
	maps.Copy(kept, t.selections())
	for _, f := range t.collection.References() {
		if groups, changed := byFieldID[f.ID]; changed {
			now, err := s.linked(ctx, t, f.End)
			working, failure := s.workingLinks(ctx, t, f)
			if err := cmp.Or(err, failure); err != nil {
				return nil, err
			}
			back[f.ID], kept[f.ID] = contracts.Selection{Groups: groups, Baseline: now}, contracts.Selection{Groups: working, Baseline: groups}
		}
	}
	return kept, s.link(ctx, t, back)
}
