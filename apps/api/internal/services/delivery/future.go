package delivery

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Pending is what a preview changes in one collection.
type Pending struct {
	// Entries are as they would be published.
	Entries []contracts.Entry
	// Replaced has their ids, and those of the entries that would be unpublished.
	Replaced map[string]bool
	// Links is what reference fields would hold, by translation group and then by field id.
	Links map[string]map[string][]string
}

// Future returns that of a collection. It is asked more than once.
type Future func(ctx context.Context, c contracts.Collection) (Pending, error)

// In returns a service that finds and expands entries as a future has them. Its lists are still today's.
func (s *Service) In(future Future) *Service {
	ahead := *s
	ahead.Entries, ahead.future = foreseen{s.Entries, future}, future
	return &ahead
}

// Preview shows drafts as if they were published, whoever their collection is delivered to.
func (s *Service) Preview(ctx context.Context, site contracts.SiteRef, c contracts.Collection, all []contracts.Entry, shape Shape) (items []PublicEntry, err error) {
	err = s.Catalog.Read(ctx, site, func(schema contracts.Schema) (err error) {
		sight := entries.Sight{Collection: c.Only(func(f contracts.Field) bool { return !f.Private })}
		copies := contracts.Map(all, func(e contracts.Entry) contracts.Entry { return asShown(sight.Collection, e) })
		items, err = (&expansion{Service: s, view: entries.Publicly(schema, site)}).all(ctx, sight, copies, shape)
		return err
	})
	return items, err
}

// asShown copies the values, since a reply takes them over.
func asShown(c contracts.Collection, e contracts.Entry) contracts.Entry {
	e.Status, e.Data = contracts.Published, entries.Values(c, e.Data)
	return e
}

// linksAhead puts what a field would hold in the place of the links that some entries have.
func (s *Service) linksAhead(ctx context.Context, c contracts.Collection, f contracts.Field, groups []string, links []contracts.Link) ([]contracts.Link, error) {
	pending, err := s.future(ctx, c)
	for _, own := range contracts.Distinct(groups) {
		if others, edited := pending.Links[own][f.ID]; edited {
			links = contracts.Where(links, func(link contracts.Link) bool { return link.Own != own })
			for _, other := range others[:min(len(others), maxLinksPerField)] {
				links = append(links, contracts.Link{Own: own, Other: other})
			}
		}
	}
	return links, err
}

// foreseen is a reader with a future's entries in the place of today's.
type foreseen struct {
	entries.Reader
	future Future
}

func (r foreseen) merge(ctx context.Context, c contracts.Collection, today []contracts.Entry, failure error, picks func(contracts.Entry) bool) ([]contracts.Entry, error) {
	pending, err := r.future(ctx, c)
	all := contracts.Where(today, func(e contracts.Entry) bool { return !pending.Replaced[e.ID] })
	for _, e := range contracts.Where(pending.Entries, picks) {
		all = append(all, asShown(c, e))
	}
	return all, cmp.Or(failure, err)
}

func (r foreseen) ByID(ctx context.Context, c contracts.Collection, id string) (contracts.Entry, bool, error) {
	today, err := r.ByIDs(ctx, c, []string{id})
	all, err := r.merge(ctx, c, today, err, func(e contracts.Entry) bool { return e.ID == id })
	if len(all) == 0 {
		return contracts.Entry{}, false, err
	}
	return all[0], true, err
}

func (r foreseen) BySlug(ctx context.Context, c contracts.Collection, slug, locale string) ([]contracts.Entry, error) {
	today, err := r.Reader.BySlug(ctx, c, slug, locale)
	return r.merge(ctx, c, today, err, func(e contracts.Entry) bool { return string(e.Slug) == slug && isIn(e, locale) })
}

func (r foreseen) InGroup(ctx context.Context, c contracts.Collection, group, locale string) ([]contracts.Entry, error) {
	today, err := r.Reader.InGroup(ctx, c, group, locale)
	return r.merge(ctx, c, today, err, func(e contracts.Entry) bool { return e.TranslationGroup == group && isIn(e, locale) })
}

func (r foreseen) InGroups(ctx context.Context, c contracts.Collection, groups []string) ([]contracts.Entry, error) {
	today, err := r.Reader.InGroups(ctx, c, groups)
	return r.merge(ctx, c, today, err, func(e contracts.Entry) bool { return slices.Contains(groups, e.TranslationGroup) })
}

func isIn(e contracts.Entry, locale string) bool {
	return locale == "" || strings.EqualFold(e.Locale, locale)
}
