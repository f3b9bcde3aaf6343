// Package layoutapi is the HTTP side of sections and widget areas.
package layoutapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/layout"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// SectionPath names a section.
type SectionPath struct {
	Slug string `path:"section"`
}

type publicSectionInput struct {
	SectionPath
	rest.Formatting
}

type updateSectionInput struct {
	SectionPath
	Body layout.SectionPatch
}

type listSectionsInput struct {
	Search string `query:"search"`
	Source string `query:"source" enum:"user,import,theme"`
	rest.Paged
}

// Register adds the routes.
func Register(api *rest.API, service *layout.Service) {
	const one = "/api/sections/{section}"
	g := api.Group("Sections", "Rich text that is kept to be used again.")

	rest.Staff(g, rest.On("GET /api/sections", "listSections", "List the sections"),
		func(ctx context.Context, who contracts.Actor, in *listSectionsInput) (contracts.Page[contracts.Section], error) {
			return service.ListSections(ctx, who, in.Search, in.Source, in.Page())
		})
	rest.Staff(g, rest.On("POST /api/sections", "createSection", "Create a section").Creates(),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[layout.SectionPatch]) (contracts.Section, error) {
			return service.CreateSection(ctx, who, in.Body)
		})
	rest.Staff(g, rest.On("GET "+one, "getSection", "Get a section"),
		func(ctx context.Context, who contracts.Actor, in *SectionPath) (contracts.Section, error) {
			return service.Section(ctx, who, in.Slug)
		})
	rest.Staff(g, rest.On("PUT "+one, "updateSection", "Change a section"),
		func(ctx context.Context, who contracts.Actor, in *updateSectionInput) (contracts.Section, error) {
			return service.UpdateSection(ctx, who, in.Slug, in.Body)
		})
	rest.Staff(g, rest.On("DELETE "+one, "deleteSection", "Delete a section"),
		func(ctx context.Context, who contracts.Actor, in *SectionPath) (rest.Deleted, error) {
			return rest.Gone(service.DeleteSection(ctx, who, in.Slug))
		})
	rest.Public(g, rest.On("GET /api/public/sections/{section}", "getPublicSection", "Get a section, without signing in"),
		func(ctx context.Context, site contracts.SiteRef, in *publicSectionInput) (rest.One[layout.PublicSection], error) {
			return rest.Item(service.DeliverSection(ctx, site, in.Slug, in.Format))
		})
	registerAreas(api.Group("Widgets", "Named places on a site's pages, and what is in them."), service)
}
