// Package delivery serves published entries to anybody. It reads only the rows
// of collections, which hold live values, so it cannot see a draft.
package delivery

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Service delivers entries.
type Service struct {
	Catalog entries.Catalog
	Entries entries.Reader
	Files   entries.Files
}

// PublicEntry is a published entry. It tells nothing of accounts or of pending edits.
type PublicEntry struct {
	ID               string               `json:"id"`
	Type             string               `json:"type" doc:"The collection's slug."`
	Slug             contracts.NullString `json:"slug"`
	Locale           string               `json:"locale"`
	TranslationGroup string               `json:"translationGroup"`
	PublishedAt      contracts.Time       `json:"publishedAt"`
	UpdatedAt        contracts.Time       `json:"updatedAt" doc:"When the published values last changed."`
	Data             contracts.Data       `json:"data"`
}

// Query picks a page of a collection.
type Query struct {
	Collection string
	// Locale is optional: without it every locale is listed.
	Locale string
	Cursor string
	// Limit is clamped to the largest page.
	Limit *int
}

// Get returns one entry by slug or id. An id with a locale gives that translation of the entry.
func (s *Service) Get(ctx context.Context, site contracts.SiteRef, ref contracts.EntryRef) (item PublicEntry, err error) {
	err = s.read(ctx, site, ref.Collection, func(c contracts.Collection) error {
		entry, err := entries.Find(ctx, s.Entries, c, ref, contracts.Entry.IsLive)
		if err != nil {
			return err
		}
		if ref.Locale != "" && !strings.EqualFold(ref.Locale, entry.Locale) {
			translations, err := s.Entries.InGroup(ctx, c, entry.TranslationGroup, ref.Locale)
			if err != nil {
				return err
			}
			if !slices.ContainsFunc(translations, contracts.Entry.IsLive) {
				return entries.ErrMissing(ref)
			}
			entry = translations[0]
		}
		item = public(c, entry)
		return s.Files.Present(ctx, c, true, item.Data)
	})
	return item, err
}

// List returns a page of entries, the newest published first.
func (s *Service) List(ctx context.Context, site contracts.SiteRef, input Query) (page contracts.Page[PublicEntry], err error) {
	if input.Limit != nil {
		input.Limit = new(min(*input.Limit, contracts.MaxPageSize))
	}
	var issues contracts.Issues
	query := contracts.EntryQuery{
		EntryFilter: contracts.EntryFilter{Status: contracts.Published, Locale: input.Locale},
		OrderBy:     contracts.Operand{Key: contracts.ByPublishedAt}, Descending: true, Limit: issues.PageSize(input.Limit),
	}
	if entries.CheckLocale(input.Locale, &issues); len(issues) > 0 {
		return page, issues.Err()
	}
	err = s.read(ctx, site, input.Collection, func(c contracts.Collection) error {
		found, err := entries.Page(ctx, s.Entries, c, query, input.Cursor)
		page = contracts.Page[PublicEntry]{Items: make([]PublicEntry, len(found.Items)), NextCursor: found.NextCursor}
		all := make([]contracts.Data, len(found.Items))
		for i, entry := range found.Items {
			page.Items[i], all[i] = public(c, entry), entry.Data
		}
		return cmp.Or(err, s.Files.Present(ctx, c, true, all...))
	})
	return page, err
}

func (s *Service) read(ctx context.Context, site contracts.SiteRef, slug string, read func(contracts.Collection) error) error {
	return s.Catalog.Read(ctx, site, slug, func(c contracts.Collection) error {
		if c.Delivery != contracts.DeliverPublicly {
			return contracts.ErrNoCollection(slug)
		}
		return read(c.ForReaders())
	})
}

func public(c contracts.Collection, e contracts.Entry) PublicEntry {
	return PublicEntry{
		ID: e.ID, Type: c.Slug, Slug: e.Slug, Locale: e.Locale, TranslationGroup: e.TranslationGroup,
		PublishedAt: e.PublishedAt, UpdatedAt: e.LiveUpdatedAt, Data: e.Data,
	}
}
