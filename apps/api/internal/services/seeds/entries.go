package seeds

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// batch is the entries of one collection being imported.
type batch struct {
	run
	collection contracts.Collection
	// ids maps the file's ids to the site's; an entry in the trash maps to "".
	ids map[string]string
	// claimed holds the locale and slug of each entry so far.
	claimed map[string]bool
}

func (r run) importEntries(ctx context.Context, slug string) error {
	c, err := r.Schema.Collection(ctx, r.who, slug)
	if err != nil {
		return err
	}
	b := batch{run: r, collection: c, ids: map[string]string{}, claimed: map[string]bool{}}
	// A translation may come before its source in the file, so it waits a round.
	for waiting := r.seed.Content[slug]; len(waiting) > 0; {
		var postponed []seedEntry
		for _, entry := range waiting {
			if _, known := b.ids[entry.TranslationOf]; entry.TranslationOf != "" && !known {
				postponed = append(postponed, entry)
			} else if err := b.importEntry(ctx, entry); err != nil {
				return within(entry.name(), err)
			}
		}
		if len(postponed) == len(waiting) {
			return within(waiting[0].name(), contracts.Invalid("translationOf", "must be the id of another entry of this collection in the file"))
		}
		waiting = postponed
	}
	return nil
}

func (e seedEntry) name() string {
	return fmt.Sprintf("entry %q", contracts.Excerpt(cmp.Or(e.Slug, e.ID, e.Data.Text("title"))))
}

func (b batch) importEntry(ctx context.Context, entry seedEntry) (err error) {
	publish := entry.Status == "" || entry.Status == contracts.Published
	if !publish && entry.Status != contracts.Draft {
		return contracts.Invalid("status", "must be published or draft")
	}
	entry.Status, entry.Locale = contracts.Draft, cmp.Or(entry.Locale, b.seed.DefaultLocale, b.collection.Locales.Default())
	if entry.Slug, err = b.claimSlug(entry); err != nil {
		return err
	}
	ref := contracts.EntryRef{Collection: b.collection.Slug, Key: entry.Slug, Locale: entry.Locale}
	holder, exists, err := b.Content.SlugHolder(ctx, b.who, ref)
	if err != nil {
		return err
	}
	b.ids[entry.ID] = ""
	switch source := b.ids[entry.TranslationOf]; {
	case exists && holder.InTrash():
		b.report.Omit(entry.name()+" of "+b.collection.Slug, 1, "its slug is held by entry "+holder.ID+", which is in the trash")
		return nil
	case exists:
		b.place(entry, holder.ID)
		b.report.Entries.Existing++
		return nil
	case entry.TranslationOf != "" && source == "":
		b.report.Omit(entry.name()+" of "+b.collection.Slug, 1, "the entry it translates is in the trash")
		return nil
	case entry.TranslationOf != "":
		entry.TranslationOf = source
	}

	if err := b.credit(&entry); err != nil {
		return err
	}
	links, mentions := b.setAside(&entry)
	created, err := b.Content.Create(ctx, b.who, b.collection.Slug, entry.NewEntry)
	ref.Key = created.Item.ID
	b.place(entry, ref.Key)
	b.report.Entries.Created++
	*b.unfinished = append(*b.unfinished, unfinished{entry, ref, links, mentions, publish})
	return err
}

func (b batch) place(entry seedEntry, id string) {
	if b.ids[entry.ID] = id; entry.ID != "" {
		b.entries[entry.ID] = placed{id, b.collection.Slug, cmp.Or(b.collection.TitleOf(entry.Data), entry.Slug)}
	}
}

func (b batch) credit(entry *seedEntry) error {
	if len(entry.Credits) == 0 {
		return nil
	}
	entry.Bylines = new([]contracts.CreditInput)
	for i, credit := range entry.Credits {
		if b.bylineIDs[credit.Byline] == "" {
			return contracts.Invalid(contracts.Path("bylines", i, "byline"), "must be the id of a byline in the file")
		}
		*entry.Bylines = append(*entry.Bylines, contracts.CreditInput{BylineID: b.bylineIDs[credit.Byline], RoleLabel: credit.RoleLabel})
	}
	return nil
}

// claimSlug gives every entry a slug that depends on the file alone, which is how
// a second import recognises it.
func (b batch) claimSlug(entry seedEntry) (string, error) {
	key := func(slug string) string { return strings.ToLower(entry.Locale) + "/" + slugs.Normalize(slug) }
	slug := entry.Slug
	if slug != "" && b.claimed[key(slug)] {
		return "", contracts.SlugConflict.At("slug", contracts.IssueNotUnique, "is in the file twice for the locale %s", entry.Locale)
	}
	if slug == "" {
		title, _ := b.collection.Title()
		values, _ := contracts.EncodeJSON(entry.Data)
		base := cmp.Or(slugs.Derive(entry.Data.Text(title.Slug)), slugs.Derive(entry.ID), fmt.Sprintf("entry-%.4x", sha256.Sum256(values)))
		slug = base
		for n := 1; b.claimed[key(slug)] || content.IsReservedSlug(slug); n++ {
			slug = fmt.Sprint(base, "-", n)
		}
	}
	b.claimed[key(slug)] = true
	return slug, nil
}
