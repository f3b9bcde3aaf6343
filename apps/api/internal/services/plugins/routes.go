package plugins

import (
	"cmp"
	"context"
	"maps"
	"net/http"
	"slices"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/pluginaccess"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/pluginrun"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// A route's rate, unless it has its own.
const publicPerMinute, privatePerMinute = 120, 1200

// Endpoint is a route of a plugin that a site has enabled.
type Endpoint struct {
	plugin.Route
	Rate   limits.Rate
	siteID string
	of     *pluginrun.Running
}

// PluginID is that of its plugin.
func (e Endpoint) PluginID() string { return e.of.Manifest.ID }

// Find finds one. It checks no permission.
func (s *Service) Find(ctx context.Context, site contracts.SiteRef, id, method, name string) (Endpoint, error) {
	enabled, err := s.Runner.Enabled(ctx, site)
	p := enabled[id]
	if p == nil {
		return Endpoint{}, cmp.Or[error](err, contracts.NotFound.Errorf("This site has no plugin %q enabled.", contracts.Excerpt(id)))
	}
	route, found := pluginhost.FindRoute(p.Plugin, method, name)
	switch {
	case found:
		count := cmp.Or(route.PerMinute, map[bool]int{true: publicPerMinute, false: privatePerMinute}[route.Public])
		return Endpoint{route, limits.Rate{Name: site.ID + id + " " + method + name, Count: count, Period: time.Minute}, site.ID, p}, nil
	case slices.ContainsFunc(p.Routes, func(r plugin.Route) bool { return r.Name == name }):
		return Endpoint{}, contracts.MethodNotAllowed.Errorf("The route %s of %s does not take %s.", name, id, method)
	default:
		return Endpoint{}, contracts.NotFound.Errorf("%s has no route %q.", id, contracts.Excerpt(name))
	}
}

// Call calls a route. who is nil for a stranger, and a public route is not told who it is.
func (s *Service) Call(ctx context.Context, who *contracts.Actor, e Endpoint, request plugin.Request) (none plugin.Response, _ error) {
	if !e.Public {
		if who == nil || who.SiteID != e.siteID {
			return none, contracts.NotAuthenticated.Errorf("Sign in to this site first.")
		}
		member, _, err := s.Members.Member(ctx, who.SiteID, who.AccountID)
		if err := cmp.Or(s.mayCall(*who, e.Route), err); err != nil {
			return none, err
		}
		request.User = new(pluginaccess.UserOf(member))
	}
	return s.Runner.Route(e.of, e.Route, request)
}

// mayCall takes a permission that Pilcrow does not have, as some of EmDash's are, for plugins:manage.
func (s *Service) mayCall(who contracts.Actor, route plugin.Route) error {
	permission := contracts.Permission(route.Permission)
	if permission == "" || !s.Grants(contracts.Operator(""), permission) {
		permission = contracts.PluginsManage
	}
	return s.Require(who, permission)
}

// PluginPlace is where a plugin shows in the admin.
type PluginPlace struct {
	PluginID   string `json:"pluginId"`
	PluginName string `json:"pluginName"`
	Kind       string `json:"kind" enum:"page,widget,panel"`
	plugin.View
}

// Places returns those whose routes the actor may call.
func (s *Service) Places(ctx context.Context, who contracts.Actor) (places []PluginPlace, _ error) {
	if err := s.Require(who.AtBest(), contracts.ManifestRead); err != nil {
		return nil, err
	}
	enabled, err := s.Runner.Enabled(ctx, contracts.SiteRef{ID: who.SiteID})
	for _, id := range slices.Sorted(maps.Keys(enabled)) {
		p := enabled[id]
		for i, views := range [][]plugin.View{p.Manifest.Pages, p.Manifest.Widgets, p.Manifest.Panels} {
			for _, view := range views {
				view.Route, view.Title = pluginhost.RouteOf(view), cmp.Or(view.Title, p.Name())
				if route, _ := pluginhost.FindRoute(p.Plugin, http.MethodPost, view.Route); route.Public || s.mayCall(who, route) == nil {
					places = append(places, PluginPlace{id, p.Name(), []string{"page", "widget", "panel"}[i], view})
				}
			}
		}
	}
	return places, err
}
