// Package delivery serves published entries to anybody. It reads only the rows
// of collections, which hold live values, so it cannot see a draft.
package delivery

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/places"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/search"
	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Terms finds the terms of entries, and the entries of terms.
type Terms interface {
	Of(ctx context.Context, c contracts.Collection, all []contracts.Entry) (map[string][]contracts.Term, error)
	Filter(ctx context.Context, siteID string, byTaxonomy map[string]string) ([][]string, error)
}

// Service delivers entries.
type Service struct {
	Catalog entries.Catalog
	Entries entries.Reader
	Links   entries.Links
	Files   entries.Files
	Terms   Terms
	Credits entries.Credits
	// future is set for a preview.
	future Future
}

// Shape says what to show of each entry.
type Shape struct {
	// Fields and Expand are lists, separated by commas.
	Fields, Expand string
	Format         fieldtypes.Format
}

// Query picks a page of a collection.
type Query struct {
	Collection string
	// Locale is optional: without it every locale is listed.
	Locale string
	// Terms is slugs, separated by commas, for each taxonomy.
	Terms map[string]string
	// Filters is the values of each filter, by what stands between its outer brackets.
	Filters     map[string][]string
	Words, Sort string
	Shape
	Place  places.Query
	Cursor string
	// Limit is clamped to the largest page.
	Limit *int
}

// Get returns one entry by slug or id. With a locale it gives that translation, or the first of its fallbacks that is published.
func (s *Service) Get(ctx context.Context, site contracts.SiteRef, ref contracts.EntryRef, shape Shape) (item PublicEntry, err error) {
	err = s.read(ctx, site, ref.Collection, func(view entries.View, sight entries.Sight) error {
		entry, err := s.find(ctx, sight, ref)
		if err != nil {
			return err
		}
		item, err = (&expansion{Service: s, view: view, locale: ref.Locale}).one(ctx, sight, entry, shape)
		return err
	})
	return item, err
}

// Find is Get for a caller who needs only to know of the entry. It has no value but its title.
func (s *Service) Find(ctx context.Context, site contracts.SiteRef, ref contracts.EntryRef) (c contracts.Collection, e contracts.Entry, err error) {
	err = s.read(ctx, site, ref.Collection, func(_ entries.View, sight entries.Sight) (err error) {
		title, _ := sight.Title()
		sight.Collection = sight.Only(func(f contracts.Field) bool { return f.ID == title.ID })
		c = sight.Collection
		e, err = s.find(ctx, sight, ref)
		return err
	})
	return c, e, err
}

func (s *Service) find(ctx context.Context, sight entries.Sight, ref contracts.EntryRef) (entry contracts.Entry, err error) {
	chain := sight.Locales.Chain(ref.Locale)
	entry, err = entries.Find(ctx, s.Entries, sight.Collection, ref, sight.Shows)
	for i := 1; i < len(chain) && contracts.NotFound.Matches(err); i++ {
		entry, err = entries.Find(ctx, s.Entries, sight.Collection, contracts.EntryRef{Collection: ref.Collection, Key: ref.Key, Locale: chain[i]}, sight.Shows)
	}
	// Another entry with that slug would take the place of any but the one in the first locale.
	if err != nil || entry.ID != ref.Key && !entry.Language().IsIn(cmp.Or(ref.Locale, sight.Locales.Default())) {
		reading.Shows(ctx, contracts.SlugTag.Named(sight.ID, slugs.Normalize(ref.Key)))
	}
	if err != nil {
		return entry, err
	}
	if reading.Shows(ctx, contracts.EntryTag.Of(entry.TranslationGroup)); entry.Language().IsIn(ref.Locale) {
		return entry, nil
	}
	translations, err := s.Entries.InGroup(ctx, sight.Collection, entry.TranslationGroup, "")
	entry, found := contracts.InLocale(contracts.Where(translations, sight.Shows), chain...)
	if !found {
		return entry, cmp.Or(err, entries.ErrMissing(ref))
	}
	return entry, nil
}

// List returns a page of entries.
func (s *Service) List(ctx context.Context, site contracts.SiteRef, input Query) (page contracts.Page[PublicEntry], err error) {
	err = s.read(ctx, site, input.Collection, func(view entries.View, sight entries.Sight) error {
		var found contracts.Page[contracts.Entry]
		reading.Shows(ctx, contracts.ListTag.Of(sight.ID))
		query, possible, err := s.query(ctx, sight.Collection, input)
		shown, unknown := chosen(sight.Collection, input.Fields)
		if err = cmp.Or(err, unknown); err == nil && possible {
			found, err = entries.Page(ctx, s.Entries, shown, query, input.Cursor)
		}
		if page.NextCursor = found.NextCursor; err == nil {
			page.Items, err = (&expansion{Service: s, view: view, locale: input.Locale}).all(ctx, sight, found.Items, input.Shape)
		}
		return err
	})
	return page, err
}

func (s *Service) query(ctx context.Context, c contracts.Collection, input Query) (query contracts.EntryQuery, possible bool, err error) {
	if input.Limit != nil {
		input.Limit = new(min(*input.Limit, contracts.MaxPageSize))
	}
	var issues contracts.Issues
	query = contracts.EntryQuery{
		EntryFilter: contracts.EntryFilter{Status: contracts.Published, Locale: input.Locale, Area: input.Place.Area(c, &issues)},
		Limit:       issues.PageSize(input.Limit),
	}
	query.Conditions = parseFilters(c, input.Filters, &issues)
	parseSort(c, input.Sort, &query, &issues)
	if chain := c.Locales.Chain(input.Locale); len(chain) > 1 {
		query.Fallbacks = chain[1:]
	}
	if issues.CheckLocale("locale", input.Locale); len(issues) > 0 {
		return query, false, issues.Err()
	}
	if query.Search, possible, err = search.Filter(c, input.Words); err == nil {
		query.Terms, err = s.Terms.Filter(ctx, c.SiteID, input.Terms)
	}
	return query, possible, err
}

func (s *Service) read(ctx context.Context, site contracts.SiteRef, slug string, read func(entries.View, entries.Sight) error) error {
	return s.Catalog.Read(ctx, site, func(schema contracts.Schema) error {
		view := entries.Publicly(schema, site)
		sight, err := view.Collection(slug)
		if err != nil {
			return err
		}
		reading.Shows(ctx, contracts.SchemaTag.Of(sight.ID))
		return read(view, sight)
	})
}
