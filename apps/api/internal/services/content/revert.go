package content

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"maps"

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
		kept.parts, err = s.partsOf(ctx, t)
	}
	if err := cmp.Or(err, s.recordBase(ctx, t), s.setParts(ctx, t, was.Parts), t.revertValues(was.Values)); err != nil {
		return err
	}
	action, details := contracts.ContentUnpublished, contracts.Details{}
	if t.PublishedAt = was.PublishedAt; was.Live {
		if t.Slug != was.Slug && t.IsLive() {
			details["previousSlug"] = t.Slug
		}
		t.Status, t.Slug, t.LiveUpdatedAt, action = contracts.Published, was.Slug, s.Now(), contracts.ContentPublished
		err = cmp.Or(s.checkSlugFree(ctx, t, was.Slug), s.checkStorable(ctx, t, t.Data))
	} else {
		// Its translations follow it only while it is live.
		err = s.keepInStep(ctx, t)
		t.Status, t.ScheduledAt = contracts.Draft, contracts.Time{}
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

// revertValues leaves alone the fields that have been added since.
func (t *target) revertValues(byFieldID contracts.Data) error {
	values := contracts.Data{}
	for _, f := range t.collection.Stored {
		value, known := byFieldID[f.ID]
		if known && !fieldtypes.Fits(f.FieldOptions, value) {
			return contracts.Invalid(f.Slug, "has become a %s field, and its earlier value is none", f.Type)
		}
		if known {
			values[f.Slug] = value
		}
	}
	t.Data = overlay(t.Data, values)
	return nil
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
