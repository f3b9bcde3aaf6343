package taxonomies

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// These check no permission: they are for the services that read and write entries.

const (
	maxTermsPerEntry = 1000
	maxFilters       = 10
)

// Assign replaces an entry's terms in each taxonomy that is named. A slug is taken in the nearest locale.
func (s *Service) Assign(ctx context.Context, c contracts.Collection, e contracts.Entry, byTaxonomy map[string][]string) error {
	ties, err := s.Ties.Of(ctx, c, e.ID)
	if err != nil {
		return err
	}
	ties = contracts.Where(ties, func(tie contracts.Tie) bool { _, named := byTaxonomy[tie.Label]; return !named })
	for _, name := range slices.Sorted(maps.Keys(byTaxonomy)) {
		keys := contracts.Map(byTaxonomy[name], slugs.Normalize)
		if len(ties)+len(keys) > maxTermsPerEntry {
			return contracts.ValidationError.At("taxonomies", contracts.IssueTooBig, "must name at most %d terms", maxTermsPerEntry)
		}
		found, err := s.Terms.Named(ctx, c.SiteID, name, keys...)
		if err == nil && len(found) == 0 {
			err = s.exists(ctx, c.SiteID, name)
		}
		if err != nil {
			return err
		}
		for i, key := range keys {
			matches := contracts.Where(found, func(t contracts.Term) bool { return t.Slug == key || t.ID == key })
			term, known := contracts.Nearest(matches, c.Locales, e.Locale)
			if !known {
				code := contracts.ValidationError
				if contracts.IsID(key) {
					code = contracts.NotFound
				}
				return code.At(contracts.Path("taxonomies", name, i), contracts.IssueInvalidValue, "%q is no term of %s", contracts.Excerpt(key), name)
			}
			if !slices.ContainsFunc(ties, func(tie contracts.Tie) bool { return tie.Target == term.TranslationGroup }) {
				ties = append(ties, contracts.Tie{Target: term.TranslationGroup, Label: name})
			}
		}
	}
	return s.Ties.Set(ctx, c, e, ties)
}

func (s *Service) exists(ctx context.Context, siteID, name string) error {
	_, err := contracts.NeedNamed(ctx, s.Taxonomies, siteID, "taxonomy as "+contracts.Excerpt(name), name)
	return err
}

// OfEntry returns each of an entry's terms in a taxonomy, in all its locales.
func (s *Service) OfEntry(ctx context.Context, c contracts.Collection, e contracts.Entry, taxonomy string) (all [][]contracts.Term, err error) {
	ties, groups, err := s.tied(ctx, c, e)
	for _, tie := range ties[e.ID] {
		if tie.Label == taxonomy && len(groups[tie.Target]) > 0 {
			all = append(all, groups[tie.Target])
		}
	}
	return all, cmp.Or(err, s.exists(ctx, c.SiteID, taxonomy))
}

// Of returns the terms of some entries, by entry id, each in the nearest locale. It makes two queries at most.
func (s *Service) Of(ctx context.Context, c contracts.Collection, all []contracts.Entry) (map[string][]contracts.Term, error) {
	ties, groups, err := s.tied(ctx, c, all...)
	terms := map[string][]contracts.Term{}
	for _, e := range all {
		for _, tie := range ties[e.ID] {
			if term, found := contracts.Nearest(groups[tie.Target], c.Locales, e.Locale); found {
				terms[e.ID] = append(terms[e.ID], term)
			}
		}
	}
	return terms, err
}

// tied returns ties by entry id, and their terms by translation group.
func (s *Service) tied(ctx context.Context, c contracts.Collection, all ...contracts.Entry) (map[string][]contracts.Tie, map[string][]contracts.Term, error) {
	ties, err := entries.TiesOf(ctx, s.Ties, c, all, func(ties contracts.EntryTies) []contracts.Tie { return ties.Terms })
	if len(ties) == 0 {
		return nil, nil, err
	}
	groups, err := s.recall(ctx, c.SiteID, entries.Targets(ties))
	return ties, groups, err
}

func (s *Service) recall(ctx context.Context, siteID string, groups []string) (map[string][]contracts.Term, error) {
	return reading.Recall(ctx, reading.Source[contracts.Term]{
		Kind: contracts.TermTag, KeyOf: func(t contracts.Term) string { return t.TranslationGroup },
		Load: func(groups []string) ([]contracts.Term, error) { return s.Terms.InGroups(ctx, siteID, groups...) },
	}, groups)
}

// Parents returns the parent of each of some terms, and of all above them, by translation group.
func (s *Service) Parents(ctx context.Context, siteID string, terms []contracts.Term) (map[string]string, error) {
	parents := map[string]string{}
	for len(terms) > 0 {
		var above []string
		for _, term := range terms {
			parent := string(term.ParentID)
			if _, known := parents[term.TranslationGroup]; !known && parent != "" {
				above = append(above, parent)
			}
			parents[term.TranslationGroup] = parent
		}
		groups, err := s.recall(ctx, siteID, above)
		if err != nil {
			return nil, err
		}
		terms = slices.Concat(slices.Collect(maps.Values(groups))...)
	}
	return parents, nil
}

// Filter turns slugs, separated by commas, into the terms to look for: those, and all under them.
// A slug that is unknown matches nothing, and a taxonomy that is unknown is refused.
func (s *Service) Filter(ctx context.Context, siteID string, byTaxonomy map[string]string) (sets [][]string, err error) {
	if len(byTaxonomy) > maxFilters {
		return nil, contracts.Invalid("term", "must name at most %d taxonomies", maxFilters)
	}
	for name, list := range byTaxonomy {
		reading.Shows(ctx, contracts.TaxonomyTag.Named(siteID, name))
		groups, err := s.Terms.Family(ctx, siteID, name, strings.Split(slugs.Normalize(list), ","))
		if err == nil && len(groups) == 0 {
			err = s.exists(ctx, siteID, name)
		}
		if contracts.NotFound.Matches(err) {
			err = contracts.Invalid("term["+contracts.Excerpt(name)+"]", "names no taxonomy of this site")
		}
		if err != nil {
			return nil, err
		}
		sets = append(sets, groups)
	}
	return sets, nil
}
