// Package redirectapi is the HTTP side of redirects, the 404 log, and resolving a path.
package redirectapi

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/redirects"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// RedirectPath names a redirect.
type RedirectPath struct {
	ID string `path:"redirect"`
}

type updateInput struct {
	RedirectPath
	Body redirects.RedirectPatch
}

type listInput struct {
	Search  string            `query:"search" doc:"Looked for in the source and the destination."`
	Group   string            `query:"group"`
	Enabled rest.OptionalBool `query:"enabled"`
	Auto    rest.OptionalBool `query:"auto"`
	rest.Paged
}

type resolveInput struct {
	Path      string `query:"path" required:"true" doc:"What the site was asked for, with its query."`
	Referrer  string `query:"referrer" doc:"For the 404 log."`
	UserAgent string `query:"userAgent" doc:"For the 404 log. The request's own, unless given."`
	rest.InLocale
	rest.Formatting
}

// Register adds the routes.
func Register(api *rest.API, service *redirects.Service) {
	const one = "/api/redirects/{redirect}"
	g := api.Group("Redirects", "Paths that have moved, and those that were not found.")

	rest.Staff(g, rest.On("GET /api/redirects", "listRedirects", "List the redirects"),
		func(ctx context.Context, who contracts.Actor, in *listInput) (contracts.Page[contracts.Redirect], error) {
			return service.List(ctx, who, redirects.Filter{Search: in.Search, Group: in.Group, Enabled: in.Enabled.Ptr(), Auto: in.Auto.Ptr()}, in.Page())
		})
	rest.Staff(g, rest.On("POST /api/redirects", "createRedirect", "Create a redirect").Creates(),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[redirects.RedirectPatch]) (contracts.Redirect, error) {
			return service.Create(ctx, who, in.Body)
		})
	rest.Staff(g, rest.On("GET "+one, "getRedirect", "Get a redirect"),
		func(ctx context.Context, who contracts.Actor, in *RedirectPath) (contracts.Redirect, error) {
			return service.Get(ctx, who, in.ID)
		})
	rest.Staff(g, rest.On("PUT "+one, "updateRedirect", "Change a redirect"),
		func(ctx context.Context, who contracts.Actor, in *updateInput) (contracts.Redirect, error) {
			return service.Update(ctx, who, in.ID, in.Body)
		})
	rest.Staff(g, rest.On("DELETE "+one, "deleteRedirect", "Delete a redirect"),
		func(ctx context.Context, who contracts.Actor, in *RedirectPath) (rest.Deleted, error) {
			return rest.Gone(service.Delete(ctx, who, in.ID))
		})
	rest.Public(g, rest.On("GET /api/public/resolve", "resolvePath", "Learn what a site should answer at a path"),
		func(ctx context.Context, site contracts.SiteRef, in *resolveInput) (rest.One[redirects.Resolution], error) {
			agent := cmp.Or(in.UserAgent, rest.CallOf(ctx).Client.UserAgent)
			return rest.Item(service.Resolve(ctx, site, redirects.Visit{Path: in.Path, Locale: in.Locale, Referrer: in.Referrer, UserAgent: agent, Format: in.Format}))
		})
	registerMisses(g, service)
}
