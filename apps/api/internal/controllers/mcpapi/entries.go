package mcpapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Writing is what creating and updating an entry share.
type Writing struct {
	Status contracts.Status `json:"status,omitempty" enum:"draft,published" doc:"published publishes the entry once it is saved, and draft unpublishes it."`
	content.Attachments
	Formatted
	// EmDash's clients may send these. Pilcrow keeps each block at its own version, and needs neither.
	MigrateBlocks bool `json:"migrateBlocks,omitempty" hidden:"true"`
	ReplaceBlocks bool `json:"replaceBlocks,omitempty" hidden:"true"`
}

type newEntry struct {
	InCollection
	Data          contracts.Data       `json:"data" doc:"Values by field slug. Rich text is a string of Markdown, or Portable Text."`
	Slug          string               `json:"slug,omitempty" doc:"Derived from the title, unless given."`
	Locale        string               `json:"locale,omitempty" doc:"The site's default, unless given."`
	TranslationOf string               `json:"translationOf,omitempty" doc:"The id of the entry that this one translates."`
	PublishedAt   contracts.NullString `json:"publishedAt,omitempty" doc:"The date to show, in ISO 8601."`
	Writing
}

type entryPatch struct {
	Entry
	Guarded
	Data        contracts.Data        `json:"data,omitempty" doc:"The fields to change; null clears one. Rich text is a string of Markdown, or Portable Text."`
	Slug        contracts.Opt[string] `json:"slug,omitzero"`
	PublishedAt contracts.Opt[string] `json:"publishedAt,omitzero" doc:"The date to show, in ISO 8601."`
	Writing
}

type entryWriter struct {
	service *content.Service
	text    richText
}

func addEntryTools(box toolbox, service *content.Service, text richText) {
	writer := entryWriter{service, text}
	add(box, adds, "content_create", "Create an entry: a draft, unless status is published.", writer.create)
	add(box, overwrites, "content_update", "Edit an entry. Readers see its new values once it is published again.", writer.update)
	add(box, reads, "content_get", "Get an entry, with its pending draft in data, and the _rev that a change to it needs.",
		func(ctx context.Context, who contracts.Actor, in *struct {
			Entry
			Formatted
		}) (any, error) {
			result, err := service.Get(ctx, who, in.ref())
			if err != nil {
				return nil, err
			}
			return result, text.show(ctx, who, in.Collection, in.Formatted, result.Item.Data, result.Item.LiveData)
		})
	add(box, adds, "content_duplicate", "Copy an entry into a new draft.",
		func(ctx context.Context, who contracts.Actor, in *Entry) (any, error) {
			return service.Duplicate(ctx, who, in.ref())
		})
	add(box, reads, "content_translations", "List the locales that an entry is in.",
		func(ctx context.Context, who contracts.Actor, in *Entry) (any, error) {
			return service.Translations(ctx, who, in.ref())
		})
}

func (w entryWriter) create(ctx context.Context, who contracts.Actor, in *newEntry) (any, error) {
	c, err := w.admit(ctx, who, in.Collection, in.Status)
	if err == nil {
		err = accept(c, in.Data, nil)
	}
	if err != nil {
		return nil, err
	}
	saved, err := w.service.Create(ctx, who, in.Collection, content.NewEntry{
		Data: in.Data, Slug: in.Slug, Locale: in.Locale, TranslationOf: in.TranslationOf, PublishedAt: string(in.PublishedAt), Attachments: in.Attachments,
	})
	if err != nil {
		return nil, err
	}
	return w.finish(ctx, who, saved, in.Writing, false)
}

func (w entryWriter) update(ctx context.Context, who contracts.Actor, in *entryPatch) (any, error) {
	c, err := w.admit(ctx, who, in.Collection, in.Status)
	if err == nil {
		// Without it, as for a token that may only write, blocks get new keys. Update finds any fault that matters.
		previous, _ := w.service.Get(ctx, who, in.ref())
		err = accept(c, in.Data, previous.Item.Data)
	}
	if err != nil {
		return nil, err
	}
	patch := content.EntryPatch{Data: in.Data, Slug: in.Slug, PublishedAt: in.PublishedAt, Guard: in.guard(), Attachments: in.Attachments}
	if in.Status == contracts.Draft {
		patch.Status = contracts.Draft
	}
	saved, err := w.service.Update(ctx, who, in.ref(), patch)
	if err != nil {
		return nil, err
	}
	return w.finish(ctx, who, saved, in.Writing, in.OverrideLock)
}

// admit refuses early what the service would: before any Markdown is parsed, and before a save that could not be published.
func (w entryWriter) admit(ctx context.Context, who contracts.Actor, collection string, status contracts.Status) (contracts.Collection, error) {
	if err := w.service.Require(who.AtBest(), contracts.ContentEditOwnDraft); err != nil {
		return contracts.Collection{}, err
	}
	c, err := w.text.collection(ctx, who, collection)
	if err == nil && status == contracts.Published {
		err = w.service.Require(who.For(c), contracts.ContentPublishOwn)
	}
	return c, err
}

// finish publishes in a transaction of its own, since plugins' hooks are not called within a larger one.
func (w entryWriter) finish(ctx context.Context, who contracts.Actor, saved content.EntryResult, in Writing, overrideLock bool) (any, error) {
	if in.Status == contracts.Published {
		ref := contracts.EntryRef{Collection: saved.Item.Type, Key: saved.Item.ID}
		published, err := w.service.Publish(ctx, who, ref, content.Publication{Guard: content.Guard{Rev: saved.Rev, OverrideLock: overrideLock}})
		if refusal, refused := contracts.AsRefusal(err); refused {
			return nil, refusal.Code.Errorf("The entry was saved, with the id %s and the _rev %s, but not published: %s", ref.Key, saved.Rev, refusal.Message).With(refusal.Details)
		} else if err != nil {
			return nil, err
		}
		saved = published
	}
	return saved, w.text.show(ctx, who, saved.Item.Type, in.Formatted, saved.Item.Data, saved.Item.LiveData)
}
