package content

import (
	"context"
	"fmt"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Duplicate makes a new draft of what an editor sees of an entry. Unique values
// are left out, to be filled in before the copy is published.
func (s *Service) Duplicate(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (result EntryResult, err error) {
	anyEntry := right{contracts.ContentCreate, contracts.ContentCreate, contracts.ContentCreate, outsideTrash}
	err = s.withEntry(ctx, who, ref, anyEntry, func(ctx context.Context, source *target) error {
		t, original := s.blank(s.view(source.schema, who), source.collection), source.working()
		t.Data, t.Locale, t.SEO, t.copiedFrom = overlay(nil, original), source.Locale, source.SEO, source.ID
		t.SEO.Canonical = ""
		for _, f := range t.collection.Fields {
			if f.Unique {
				delete(t.Data, f.Slug)
			}
		}
		if title, ok := t.collection.Title(); ok && original.Text(title.Slug) != "" {
			if err := s.markAsCopy(ctx, t, title, original.Text(title.Slug)); err != nil {
				return err
			}
		}
		if err := s.insert(ctx, t, contracts.Details{"duplicateOf": source.ID}); err != nil {
			return err
		}
		if err := s.copyLinks(ctx, source, t); err != nil {
			return err
		}
		result, err = s.result(ctx, t)
		return err
	})
	return result, err
}

// markAsCopy adds " (Copy)" to the title, where the field's rules allow that.
func (s *Service) markAsCopy(ctx context.Context, t *target, field contracts.Field, title string) error {
	for n, suffix := 2, " (Copy)"; ; n, suffix = n+1, fmt.Sprintf(" (Copy %d)", n) {
		var issues contracts.Issues
		marked := fieldtypes.Parse(field.FieldOptions, field.Slug, contracts.JSONString(title+suffix), &issues)
		if len(issues) > 0 {
			return nil
		}
		if _, taken, err := s.holder(ctx, t, field, marked); err != nil || !taken {
			t.Data[field.Slug] = marked
			return err
		}
	}
}
