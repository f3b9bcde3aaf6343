package taxonomyapi

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/taxonomies"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// TermPath names a term.
type TermPath struct {
	LocalTaxonomy
	Key string `path:"term" doc:"A term's slug or id."`
}

func (p TermPath) ref() taxonomies.TermRef {
	return taxonomies.TermRef{Taxonomy: p.Name, Key: p.Key, Locale: p.Locale}
}

type termInput[B any] struct {
	TermPath
	Body B
}

type treeInput struct {
	LocalTaxonomy
	IncludeCounts   rest.OptionalBool `query:"includeCounts" doc:"true unless given."`
	ResolveFallback bool              `query:"resolveFallback" doc:"Show a term that lacks the locale in the nearest one."`
}

// TermTree is a taxonomy's terms.
type TermTree struct {
	Terms []taxonomies.TermNode `json:"terms"`
}

// The is a term, with or without its count and children.
type The[T any] struct {
	Term T `json:"term"`
}

func the[T any](term T, err error) (The[T], error) { return The[T]{term}, err }

// TermOrder is the terms to put first under a parent.
type TermOrder struct {
	IDs      []string             `json:"ids"`
	ParentID contracts.NullString `json:"parentId,omitempty"`
}

// Reordered confirms an order.
type Reordered struct {
	Reordered bool `json:"reordered"`
}

func registerTerms(g rest.Group, service *taxonomies.Service) {
	const terms, term = taxonomyPath + "/terms", taxonomyPath + "/terms/{term}"
	type one = The[contracts.Term]

	rest.Staff(g, rest.On("GET "+terms, "listTerms", "Get a taxonomy's terms, as a tree"),
		func(ctx context.Context, who contracts.Actor, in *treeInput) (TermTree, error) {
			counts := in.IncludeCounts.Ptr()
			tree, err := service.Tree(ctx, who, in.Name, taxonomies.TreeQuery{Locale: in.Locale, Fallback: in.ResolveFallback, NoCounts: counts != nil && !*counts})
			return TermTree{tree}, err
		})
	rest.Staff(g, rest.On("POST "+terms, "createTerm", "Create a term").Creates(),
		func(ctx context.Context, who contracts.Actor, in *taxonomyInput[taxonomies.NewTerm]) (one, error) {
			in.Body.Locale = cmp.Or(in.Body.Locale, in.Locale)
			return the(service.CreateTerm(ctx, who, in.Name, in.Body))
		})
	rest.Staff(g, rest.On("POST "+taxonomyPath+"/reorder", "reorderTerms", "Put the named terms first under their parent"),
		func(ctx context.Context, who contracts.Actor, in *taxonomyInput[TermOrder]) (Reordered, error) {
			return Reordered{true}, service.Reorder(ctx, who, in.Name, string(in.Body.ParentID), in.Body.IDs)
		})
	rest.Staff(g, rest.On("GET "+term, "getTerm", "Get a term, with its count and its children"),
		func(ctx context.Context, who contracts.Actor, in *TermPath) (The[taxonomies.TermNode], error) {
			return the(service.Term(ctx, who, in.ref()))
		})
	rest.Staff(g, rest.On("PUT "+term, "updateTerm", "Change or move a term"),
		func(ctx context.Context, who contracts.Actor, in *termInput[taxonomies.TermPatch]) (one, error) {
			return the(service.UpdateTerm(ctx, who, in.ref(), in.Body))
		})
	rest.Staff(g, rest.On("DELETE "+term, "deleteTerm", "Delete a term that has none under it"),
		func(ctx context.Context, who contracts.Actor, in *TermPath) (rest.Deleted, error) {
			return rest.Gone(service.DeleteTerm(ctx, who, in.ref()))
		})
	rest.Staff(g, rest.On("GET "+term+"/translations", "listTermTranslations", "List a term's locales"),
		func(ctx context.Context, who contracts.Actor, in *TermPath) (contracts.Translations[contracts.Term], error) {
			return service.TermTranslations(ctx, who, in.ref())
		})
	rest.Staff(g, rest.On("POST "+term+"/translations", "translateTerm", "Add a locale to a term").Creates(),
		func(ctx context.Context, who contracts.Actor, in *termInput[taxonomies.NewTerm]) (one, error) {
			return the(service.TranslateTerm(ctx, who, in.ref(), in.Body))
		})
}
