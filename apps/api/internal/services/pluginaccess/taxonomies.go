package pluginaccess

import (
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/taxonomies"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type taxonomyAccess struct{ *call }

func (t taxonomyAccess) All(locale string) ([]plugin.Taxonomy, error) {
	all, err := t.Taxonomies.List(t.ctx, t.who, locale)
	return contracts.Map(all, func(x contracts.Taxonomy) plugin.Taxonomy {
		return plugin.Taxonomy{
			Name: x.Name, Label: x.Label, LabelSingular: x.LabelSingular, Hierarchical: x.Hierarchical, Collections: append([]string{}, x.Collections...), Locale: x.Locale,
		}
	}), t.outward(err)
}

func (t taxonomyAccess) Terms(taxonomy, locale string) ([]plugin.Term, error) {
	if err := checkText(taxonomy); err != nil {
		return nil, err
	}
	tree, err := t.Taxonomies.Tree(t.ctx, t.who, taxonomy, taxonomies.TreeQuery{Locale: locale, NoCounts: true})
	_, err = t.existed(err)
	return flatten([]plugin.Term{}, tree), err
}

func flatten(all []plugin.Term, tree []taxonomies.TermNode) []plugin.Term {
	for _, node := range tree {
		all = flatten(append(all, termOf(node.Term)), node.Children)
	}
	return all
}

func termOf(t contracts.Term) plugin.Term {
	return plugin.Term{ID: t.ID, Taxonomy: t.Taxonomy, Slug: t.Slug, Label: t.Label, ParentID: t.ParentID.Ptr(), Locale: t.Locale, TranslationGroup: t.TranslationGroup}
}

func (t taxonomyAccess) EntryTerms(collection, id string) ([]plugin.Term, error) {
	if err := checkText(id); err != nil {
		return nil, err
	}
	entry, err := t.Content.Working(t.ctx, t.who, contracts.EntryRef{Collection: collection, Key: id})
	if found, err := t.existed(err); !found {
		return []plugin.Term{}, err
	}
	terms, err := t.Taxonomies.Of(t.ctx, entry.Collection, []contracts.Entry{entry.Entry})
	return contracts.Map(terms[entry.ID], termOf), t.outward(err)
}
