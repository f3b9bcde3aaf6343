package content

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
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
	err = s.browse(ctx, who, contracts.ContentRead, ref.Collection, func(_ entries.View, sight entries.Sight) error {
		c := sight.Brief().Collection
		entry, err := entries.Find(ctx, s.rows(), c, ref, sight.Shows)
		if err != nil {
			return err
		}
		members, err := s.rows().InGroup(ctx, c, entry.TranslationGroup, "")
		group = TranslationGroup{entry.TranslationGroup, translationsOf(sight, contracts.Where(members, sight.Shows))}
		return err
	})
	return group, err
}

func translationsOf(sight entries.Sight, group []contracts.Entry) []Translation {
	return contracts.Map(group, func(e contracts.Entry) Translation {
		return Translation{e.ID, e.Locale, e.Slug, e.Status, asSeen(sight, e).UpdatedAt}
	})
}

// addTranslations gives each item its group, with one query.
func (s *Service) addTranslations(ctx context.Context, sight entries.Sight, items []EntryItem) error {
	groups, err := entries.ByGroup(ctx, s.rows(), sight.Brief(), contracts.Map(items, func(item EntryItem) string { return item.TranslationGroup }))
	for i, item := range items {
		items[i].Translations = translationsOf(sight, groups[item.TranslationGroup])
	}
	return err
}

// translate puts a new entry in its source's group, and gives it the values that
// are the same in every locale.
func (s *Service) translate(ctx context.Context, t *target, input NewEntry, issues *contracts.Issues) error {
	source, err := s.load(ctx, s.view(t.schema, t.who), t.collection, contracts.EntryRef{Collection: t.collection.Slug, Key: input.TranslationOf}, outsideTrash)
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
	t.TranslationGroup, t.copiedFrom = source.TranslationGroup, source.ID
	pending := source.working()
	for _, f := range t.collection.Stored {
		if f.Translatable {
			continue
		}
		// The row's value, so that publishing the translation does not leak the source's draft.
		t.Data = overlay(t.Data, contracts.Data{f.Slug: source.Data[f.Slug]})
		own, given := input.Data[f.Slug]
		if !given || !t.who.Sees(t.collection, f) {
			continue
		}
		parsed := contracts.Data{f.Slug: fieldtypes.Parse(f.FieldOptions, f.Slug, own, new(contracts.Issues))}
		if err := s.Files.Accept(ctx, t.collection, parsed, nil, new(contracts.Issues)); err != nil {
			return err
		}
		if !sameValue(parsed[f.Slug], source.Data[f.Slug]) && !sameValue(parsed[f.Slug], pending[f.Slug]) {
			issues.Add(f.Slug, contracts.IssueInvalidValue, "is not translatable; leave it out, or change it on the source entry")
		}
	}
	return nil
}
