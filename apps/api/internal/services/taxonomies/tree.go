package taxonomies

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// TermNode is a term with those under it.
type TermNode struct {
	contracts.Term
	Count    *int       `json:"count,omitempty" doc:"Of published entries that have this very term."`
	Children []TermNode `json:"children"`
}

// TreeQuery says which terms to show.
type TreeQuery struct {
	// Locale is optional: without it every locale's terms are shown.
	Locale string
	// Fallback shows a term that lacks the locale in the nearest one.
	Fallback, NoCounts bool
}

// PublicTaxonomy is a taxonomy with its terms.
type PublicTaxonomy struct {
	Name          string     `json:"name"`
	Label         string     `json:"label"`
	LabelSingular string     `json:"labelSingular,omitempty"`
	Hierarchical  bool       `json:"hierarchical"`
	Locale        string     `json:"locale"`
	Terms         []TermNode `json:"terms"`
}

// Tree returns a taxonomy's terms.
func (s *Service) Tree(ctx context.Context, who contracts.Actor, taxonomy string, query TreeQuery) ([]TermNode, error) {
	in, err := s.read(ctx, who, taxonomy)
	if err != nil {
		return nil, err
	}
	return s.tree(ctx, in, query)
}

// Deliver returns a taxonomy to anybody, each term in the nearest locale. It counts the collections that they may read.
func (s *Service) Deliver(ctx context.Context, site contracts.SiteRef, name, locale string) (PublicTaxonomy, error) {
	reading.Shows(ctx, contracts.TaxonomyTag.Named(site.ID, name), contracts.ListTag.Of(site.ID), contracts.SchemaTag.Of(site.ID))
	in, err := s.open(ctx, site.Reader(), name)
	if err != nil {
		return PublicTaxonomy{}, err
	}
	t, _ := contracts.Nearest(in.group, in.Schema.Locales, locale)
	terms, err := s.tree(ctx, in, TreeQuery{Locale: locale, Fallback: true})
	return PublicTaxonomy{t.Name, t.Label, t.LabelSingular, t.Hierarchical, t.Locale, terms}, err
}

// Term returns a term with its count and its children.
func (s *Service) Term(ctx context.Context, who contracts.Actor, ref TermRef) (TermNode, error) {
	in, err := s.read(ctx, who, ref.Taxonomy)
	if err != nil {
		return TermNode{}, err
	}
	term, err := s.nearest(ctx, in, ref)
	if err != nil {
		return TermNode{}, err
	}
	children, err := s.Terms.Children(ctx, who.SiteID, term.TranslationGroup)
	if err != nil {
		return TermNode{}, err
	}
	nodes, err := s.nest(ctx, in, append(contracts.Where(children, func(t contracts.Term) bool { return t.IsIn(term.Locale) }), term), true)
	return nodes[0], err
}

// TermTranslations returns a term in all its locales.
func (s *Service) TermTranslations(ctx context.Context, who contracts.Actor, ref TermRef) (contracts.Translations[contracts.Term], error) {
	term, err := s.Term(ctx, who, ref)
	family, familyErr := s.Terms.InGroups(ctx, who.SiteID, term.TranslationGroup)
	return contracts.TranslationsOf(family, "term", cmp.Or(err, familyErr))
}

// TermTranslationsByID is TermTranslations for a caller who does not know the term's taxonomy.
func (s *Service) TermTranslationsByID(ctx context.Context, who contracts.Actor, id string) (none contracts.Translations[contracts.Term], _ error) {
	term, found, err := s.Terms.Get(ctx, who.SiteID, id)
	if err := cmp.Or(s.Require(who, contracts.StructureRead), err); err != nil || !found {
		return none, cmp.Or[error](err, contracts.ErrNoSuch("term"))
	}
	return s.TermTranslations(ctx, who, TermRef{Taxonomy: term.Taxonomy, Key: id})
}

func (s *Service) nearest(ctx context.Context, in scope, ref TermRef) (contracts.Term, error) {
	found, err := s.named(ctx, in, ref.Key)
	term, missing := contracts.PickToRead(found, in.Schema.Locales, "term", ref.Locale)
	return term, cmp.Or(err, missing)
}

func (s *Service) tree(ctx context.Context, in scope, query TreeQuery) ([]TermNode, error) {
	all, err := s.Terms.Under(ctx, in.Who.SiteID, in.name)
	if err != nil {
		return nil, err
	}
	groups := byGroup(all)
	return s.nest(ctx, in, contracts.Where(all, func(t contracts.Term) bool {
		if !query.Fallback {
			return t.IsIn(query.Locale)
		}
		nearest, _ := contracts.Nearest(groups[t.TranslationGroup], in.Schema.Locales, query.Locale)
		return nearest.ID == t.ID
	}), !query.NoCounts)
}

// nest puts each term under its parent's nearest translation. One whose parent is not among them is a root.
func (s *Service) nest(ctx context.Context, in scope, terms []contracts.Term, counted bool) (roots []TermNode, err error) {
	var counts map[string]int
	if counted {
		counts, err = s.Ties.LiveCounts(ctx, in.Who.SiteID, entries.IDs(in.All()), groupsOf(terms))
	}
	groups, under := byGroup(terms), map[string][]contracts.Term{}
	for _, term := range terms {
		parent, found := contracts.Nearest(groups[string(term.ParentID)], in.Schema.Locales, term.Locale)
		if found {
			term.ParentID = contracts.NullString(parent.ID)
		}
		under[parent.ID] = append(under[parent.ID], term)
	}
	var grow func(contracts.Term) TermNode
	grow = func(term contracts.Term) TermNode {
		node := TermNode{Term: term, Children: contracts.Map(under[term.ID], grow)}
		if counted {
			node.Count = new(counts[term.TranslationGroup])
		}
		return node
	}
	return contracts.Map(under[""], grow), err
}
