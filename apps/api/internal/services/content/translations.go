package content

import (
	"bytes"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// TranslationGroup is an entry in all its locales.
type TranslationGroup struct {
	ID           string        `json:"translationGroup"`
	Translations []Translation `json:"translations"`
}

// Translation is one locale of an entry.
type Translation struct {
	ID        string               `json:"id"`
	Locale    string               `json:"locale"`
	Slug      contracts.NullString `json:"slug"`
	Status    contracts.Status     `json:"status"`
	UpdatedAt contracts.Time       `json:"updatedAt"`
}

// Translations lists the locales of an entry, its own included.
func (s *Service) Translations(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (group TranslationGroup, err error) {
	visible, show := s.sight(who)
	err = s.browse(ctx, who, contracts.ContentRead, ref.Collection, func(c contracts.Collection) error {
		t, err := s.load(ctx, who, c, ref, visible)
		if err != nil {
			return err
		}
		members, err := s.Entries.InGroup(ctx, c, t.TranslationGroup, "")
		group = TranslationGroup{ID: t.TranslationGroup}
		for _, member := range members {
			if item := show(c, member); visible(member) {
				group.Translations = append(group.Translations, Translation{item.ID, item.Locale, item.Slug, item.Status, item.UpdatedAt})
			}
		}
		return err
	})
	return group, err
}

// translate puts a new entry in its source's group, and gives it the values that
// are the same in every locale.
func (s *Service) translate(ctx context.Context, t *target, input NewEntry, issues *contracts.Issues) error {
	source, err := s.load(ctx, t.who, t.collection, contracts.EntryRef{Collection: t.collection.Slug, Key: input.TranslationOf}, outsideTrash)
	if err != nil {
		return err
	}
	existing, err := s.Entries.InGroup(ctx, t.collection, source.TranslationGroup, t.Locale)
	if err != nil {
		return err
	}
	if len(existing) > 0 {
		return contracts.Conflict.At("locale", contracts.IssueNotUnique, "%s already has a translation: %s", t.Locale, describe(existing[0]))
	}
	t.TranslationGroup = source.TranslationGroup
	pending := source.working()
	for _, f := range t.collection.Fields {
		if f.Translatable {
			continue
		}
		own, given := input.Data[f.Slug]
		if !given {
			// The row's value, so that publishing the translation does not leak the source's draft.
			t.Data[f.Slug] = source.Data[f.Slug]
			continue
		}
		own = fieldtypes.Parse(f.FieldOptions, f.Slug, own, new(contracts.Issues))
		if !bytes.Equal(own, source.Data[f.Slug]) && !bytes.Equal(own, pending[f.Slug]) {
			issues.Add(f.Slug, contracts.IssueInvalidValue, "is not translatable; leave it out, or change it on the source entry")
		}
	}
	return nil
}
