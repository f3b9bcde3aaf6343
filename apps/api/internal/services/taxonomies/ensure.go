package taxonomies

import (
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Ensure creates a taxonomy for an import. One that the site has, as every site has category and tag, only gains collections, and depth.
func (s *Service) Ensure(ctx context.Context, who contracts.Actor, wanted NewTaxonomy, nests bool) (isNew bool, err error) {
	_, err = s.Create(ctx, who, wanted)
	if isNew = err == nil; !isNew && !contracts.Conflict.Matches(err) {
		return false, err
	}
	t, err := s.Get(ctx, who, wanted.Name, wanted.Locale)
	missing := contracts.Where(wanted.Collections, func(slug string) bool { return !slices.Contains(t.Collections, slug) })
	if err == nil && (len(missing) > 0 || nests && !t.Hierarchical) {
		patch := TaxonomyPatch{Collections: new(append([]string(t.Collections), missing...)), Hierarchical: new(t.Hierarchical || nests)}
		_, err = s.Update(ctx, who, t.Name, t.Locale, patch)
	}
	return isNew, err
}
