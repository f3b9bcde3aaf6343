// Package taxonomyapi is the HTTP side of taxonomies and terms.
package taxonomyapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/taxonomies"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const taxonomyPath = "/api/taxonomies/{taxonomy}"

// TaxonomyPath names a taxonomy.
type TaxonomyPath struct {
	Name string `path:"taxonomy"`
}

// LocalTaxonomy names a taxonomy in a locale.
type LocalTaxonomy struct {
	TaxonomyPath
	rest.InLocale
}

type taxonomyInput[B any] struct {
	LocalTaxonomy
	Body B
}

// TaxonomyList is a site's taxonomies.
type TaxonomyList struct {
	Taxonomies []contracts.Taxonomy `json:"taxonomies"`
}

// OneTaxonomy is a taxonomy.
type OneTaxonomy struct {
	Taxonomy contracts.Taxonomy `json:"taxonomy"`
}

func oneTaxonomy(t contracts.Taxonomy, err error) (OneTaxonomy, error) { return OneTaxonomy{t}, err }

// Register adds the routes.
func Register(api *rest.API, service *taxonomies.Service) {
	g := api.Group("Taxonomies", "Ways of classifying entries, and their terms.")

	rest.Staff(g, rest.On("GET /api/taxonomies", "listTaxonomies", "List the taxonomies"),
		func(ctx context.Context, who contracts.Actor, in *rest.InLocale) (TaxonomyList, error) {
			all, err := service.List(ctx, who, in.Locale)
			return TaxonomyList{all}, err
		})
	rest.Staff(g, rest.On("POST /api/taxonomies", "createTaxonomy", "Create a taxonomy").Creates(),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[taxonomies.NewTaxonomy]) (OneTaxonomy, error) {
			return oneTaxonomy(service.Create(ctx, who, in.Body))
		})
	rest.Staff(g, rest.On("GET "+taxonomyPath, "getTaxonomy", "Get a taxonomy"),
		func(ctx context.Context, who contracts.Actor, in *LocalTaxonomy) (OneTaxonomy, error) {
			return oneTaxonomy(service.Get(ctx, who, in.Name, in.Locale))
		})
	rest.Staff(g, rest.On("PUT "+taxonomyPath, "updateTaxonomy", "Change a taxonomy"),
		func(ctx context.Context, who contracts.Actor, in *taxonomyInput[taxonomies.TaxonomyPatch]) (OneTaxonomy, error) {
			return oneTaxonomy(service.Update(ctx, who, in.Name, in.Locale, in.Body))
		})
	rest.Staff(g, rest.On("DELETE "+taxonomyPath, "deleteTaxonomy", "Delete a taxonomy with its terms, or one of its locales"),
		func(ctx context.Context, who contracts.Actor, in *LocalTaxonomy) (rest.Deleted, error) {
			return rest.Gone(service.Delete(ctx, who, in.Name, in.Locale))
		})
	rest.Staff(g, rest.On("GET "+taxonomyPath+"/translations", "listTaxonomyTranslations", "List a taxonomy's locales"),
		func(ctx context.Context, who contracts.Actor, in *TaxonomyPath) (contracts.Translations[contracts.Taxonomy], error) {
			return service.Translations(ctx, who, in.Name)
		})
	rest.Public(g, rest.On("GET /api/public/taxonomies/{taxonomy}", "getPublicTaxonomy", "Get a taxonomy with its tree of terms"),
		func(ctx context.Context, site contracts.SiteRef, in *LocalTaxonomy) (rest.One[taxonomies.PublicTaxonomy], error) {
			return rest.Item(service.Deliver(ctx, site, in.Name, in.Locale))
		})
	registerTerms(g, service)
}
