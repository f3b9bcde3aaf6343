// Package taxonomies classifies entries: taxonomies, their trees of terms, and which entries have which.
package taxonomies

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxLabelLength = 200

// Terms holds terms, under the name of their taxonomy. A term's parent is a translation group, so every locale has the same tree.
type Terms interface {
	contracts.Shelf[contracts.Term]
	Named(ctx context.Context, siteID, taxonomy string, keys ...string) ([]contracts.Term, error)
	InGroups(ctx context.Context, siteID string, groups ...string) ([]contracts.Term, error)
	Children(ctx context.Context, siteID, group string) ([]contracts.Term, error)
	Family(ctx context.Context, siteID, taxonomy string, slugs []string) ([]string, error)
	DeleteUnder(ctx context.Context, siteID, taxonomy string) error
}

// Service manages taxonomies and terms.
type Service struct {
	contracts.Kernel
	Catalog    entries.Catalog
	Taxonomies contracts.Shelf[contracts.Taxonomy]
	Terms      Terms
	Ties       entries.Ties
}

// scope is a taxonomy in all its locales, with its site's schema.
type scope struct {
	entries.View
	name  string
	group []contracts.Taxonomy
}

func (s *Service) open(ctx context.Context, who contracts.Actor, name string) (scope, error) {
	schema, err := s.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
	if err != nil {
		return scope{}, err
	}
	group, err := s.Taxonomies.Under(ctx, who.SiteID, name)
	if err == nil && len(group) == 0 {
		err = contracts.NotFound.Errorf("This site has no taxonomy %q.", contracts.Excerpt(name))
	}
	return scope{entries.View{Schema: schema, Policy: s.Policy, Who: who}, name, group}, err
}

func (s *Service) read(ctx context.Context, who contracts.Actor, name string) (scope, error) {
	if err := s.Require(who, contracts.StructureRead); err != nil {
		return scope{}, err
	}
	return s.open(ctx, who, name)
}

func (s *Service) change(ctx context.Context, who contracts.Actor, name string, fn func(context.Context, scope) error) error {
	return s.Write(ctx, who, contracts.TaxonomiesManage, func(ctx context.Context) error {
		in, err := s.open(ctx, who, name)
		if err != nil {
			return err
		}
		return fn(ctx, in)
	})
}

func groupsOf(terms []contracts.Term) []string {
	return contracts.Map(terms, func(t contracts.Term) string { return t.TranslationGroup })
}

func byGroup(terms []contracts.Term) map[string][]contracts.Term {
	groups := map[string][]contracts.Term{}
	for _, term := range terms {
		groups[term.TranslationGroup] = append(groups[term.TranslationGroup], term)
	}
	return groups
}
