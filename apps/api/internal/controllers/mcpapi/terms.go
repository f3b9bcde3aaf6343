package mcpapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/taxonomies"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// InTaxonomy names a taxonomy.
type InTaxonomy struct {
	Taxonomy string `json:"taxonomy" doc:"A taxonomy's name."`
}

// NamedTerm names a term.
type NamedTerm struct {
	InTaxonomy
	TermSlug string `json:"termSlug" doc:"The term's slug or id."`
	InLocale
}

func (t NamedTerm) ref() taxonomies.TermRef {
	return taxonomies.TermRef{Taxonomy: t.Taxonomy, Key: t.TermSlug, Locale: t.Locale}
}

type termQuery struct {
	InTaxonomy
	InLocale
	Paged
}

type newTerm struct {
	InTaxonomy
	taxonomies.NewTerm
}

type termPatch struct {
	NamedTerm
	taxonomies.TermPatch
}

func flatten(into []contracts.Term, tree []taxonomies.TermNode) []contracts.Term {
	for _, node := range tree {
		into = flatten(append(into, node.Term), node.Children)
	}
	return into
}

func addTermTools(box toolbox, service *taxonomies.Service) {
	add(box, reads, "taxonomy_list_terms", "List a taxonomy's terms, each followed by those under it.",
		func(ctx context.Context, who contracts.Actor, in *termQuery) (any, error) {
			tree, err := service.Tree(ctx, who, in.Taxonomy, taxonomies.TreeQuery{Locale: in.Locale, NoCounts: true})
			if err != nil {
				return nil, err
			}
			size := new(contracts.Issues).PageSize(in.Limit) // its tags have checked it
			page, _, err := paging.ByPosition("terms", in.Cursor, size, flatten([]contracts.Term{}, tree))
			return page, err
		})
	add(box, adds, "taxonomy_create_term", "Create a term, from a label. Entries get terms by content_create and content_update.",
		func(ctx context.Context, who contracts.Actor, in *newTerm) (any, error) {
			return under("term")(service.CreateTerm(ctx, who, in.Taxonomy, in.NewTerm))
		})
	add(box, overwrites, "taxonomy_update_term", "Change a term, or move it under another.",
		func(ctx context.Context, who contracts.Actor, in *termPatch) (any, error) {
			return under("term")(service.UpdateTerm(ctx, who, in.ref(), in.TermPatch))
		})
	add(box, overwrites, "taxonomy_delete_term", "Delete a term that has none under it. Its entries lose it.",
		func(ctx context.Context, who contracts.Actor, in *NamedTerm) (any, error) {
			return rest.Gone(service.DeleteTerm(ctx, who, in.ref()))
		})
	add(box, reads, "taxonomy_term_translations", "List the locales that a term is in, by its id.",
		func(ctx context.Context, who contracts.Actor, in *ByID) (any, error) {
			return service.TermTranslationsByID(ctx, who, in.ID)
		})
}
