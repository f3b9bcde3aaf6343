package mcpapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/taxonomies"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Named is a taxonomy or a menu.
type Named struct {
	Name string `json:"name"`
	InLocale
}

type taxonomyPatch struct {
	Named
	taxonomies.TaxonomyPatch
}

func addTaxonomyTools(box toolbox, service *taxonomies.Service) {
	add(box, reads, "taxonomy_list", "List the taxonomies, such as categories and tags.",
		func(ctx context.Context, who contracts.Actor, in *InLocale) (any, error) {
			return under("taxonomies")(service.List(ctx, who, in.Locale))
		})
	add(box, reads, "taxonomy_get", "Get a taxonomy, without its terms.",
		func(ctx context.Context, who contracts.Actor, in *Named) (any, error) {
			return under("taxonomy")(service.Get(ctx, who, in.Name, in.Locale))
		})
	add(box, adds, "taxonomy_create", "Create a taxonomy for some collections, or a translation of one.",
		func(ctx context.Context, who contracts.Actor, in *taxonomies.NewTaxonomy) (any, error) {
			return under("taxonomy")(service.Create(ctx, who, *in))
		})
	add(box, overwrites, "taxonomy_update", "Change a taxonomy's labels or collections, or whether its terms nest.",
		func(ctx context.Context, who contracts.Actor, in *taxonomyPatch) (any, error) {
			return under("taxonomy")(service.Update(ctx, who, in.Name, in.Locale, in.TaxonomyPatch))
		})
	add(box, overwrites, "taxonomy_delete", "Delete a taxonomy with all its terms, or one of its locales. This cannot be undone.",
		func(ctx context.Context, who contracts.Actor, in *Named) (any, error) {
			return rest.Gone(service.Delete(ctx, who, in.Name, in.Locale))
		})
}
