// Package siteapi serves sites and their settings.
package siteapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sites"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Path names a site.
type Path struct {
	Key string `path:"site" doc:"A site's id or slug."`
}

type updateInput struct {
	Path
	Body sites.SitePatch
}

type deleteInput struct {
	Path
	Force bool `query:"force" doc:"Delete it although it has entries."`
}

// Register adds the routes of sites.
func Register(api *rest.API, service *sites.Service) {
	g := api.Group("Sites", "The tenants of this server. /api/sites is for instance owners.")
	type one = rest.One[contracts.Site]

	rest.Public(g, rest.On("GET /api/site", "getSiteFacts", "Get the public facts of this site"),
		func(ctx context.Context, site contracts.SiteRef, _ *rest.None) (rest.One[sites.SiteFacts], error) {
			return rest.Item(service.Facts(ctx, site.ID))
		})
	rest.Staff(g, rest.On("GET /api/sites", "listSites", "List the sites"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.All[contracts.Site], error) {
			return rest.Items(service.List(ctx, who))
		})
	rest.Staff(g, rest.On("POST /api/sites", "createSite", "Create a site, with yourself as its admin").Creates(),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[sites.NewSite]) (one, error) {
			return rest.Item(service.Create(ctx, who, in.Body))
		})
	rest.Staff(g, rest.On("GET /api/sites/{site}", "getSite", "Get a site"),
		func(ctx context.Context, who contracts.Actor, in *Path) (one, error) {
			return rest.Item(service.Get(ctx, who, in.Key))
		})
	rest.Staff(g, rest.On("GET /api/sites/{site}/usage", "getSiteUsage", "Measure what a site holds"),
		func(ctx context.Context, who contracts.Actor, in *Path) (rest.One[sites.SiteUsage], error) {
			return rest.Item(service.Usage(ctx, who, in.Key))
		})
	rest.Staff(g, rest.On("PUT /api/sites/{site}", "updateSite", "Change a site's name, hosts or quotas, or suspend it"),
		func(ctx context.Context, who contracts.Actor, in *updateInput) (one, error) {
			return rest.Item(service.Update(ctx, who, in.Key, in.Body))
		})
	rest.Staff(g, rest.On("DELETE /api/sites/{site}", "deleteSite", "Delete a site and all it holds"),
		func(ctx context.Context, who contracts.Actor, in *deleteInput) (rest.Done, error) {
			return rest.Finished(service.Delete(ctx, who, in.Key, in.Force))
		})
}
