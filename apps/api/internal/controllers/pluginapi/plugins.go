// Package pluginapi serves plugins: the instance's bundles, each site's choice of them, and their own routes.
package pluginapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/plugins"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// PluginPath names a plugin.
type PluginPath struct {
	ID string `path:"plugin"`
}

// PluginVersion picks one.
type PluginVersion struct {
	Version string `json:"version,omitempty" doc:"The one that was consented to. Without it, the one that the site has, or else the latest."`
}

// PluginRemoval says what goes with a plugin.
type PluginRemoval struct {
	DeleteData bool `json:"deleteData,omitempty" doc:"Also delete its settings and records."`
}

// PluginValues is settings by key.
type PluginValues struct {
	Values contracts.Data `json:"values" doc:"Those that are left out stay. Null goes back to the default, and clears a secret."`
}

type withBody[T any] struct {
	PluginPath
	Body T
}

// Register adds the routes by which a site manages its plugins.
func Register(api *rest.API, service *plugins.Service) {
	const all, one = "/api/admin/plugins", "/api/admin/plugins/{plugin}"
	g := api.Group("Plugins", "Those that this site has, or can have.")

	rest.Staff(g, rest.On("GET "+all, "listPlugins", "List the plugins"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.All[plugins.PluginItem], error) {
			return rest.Items(service.List(ctx, who))
		})
	rest.Staff(g, rest.On("GET "+one, "getPlugin", "Get a plugin"),
		func(ctx context.Context, who contracts.Actor, in *PluginPath) (rest.One[plugins.PluginItem], error) {
			return rest.Item(service.Get(ctx, who, in.ID))
		})
	rest.Staff(g, rest.On("POST "+one+"/enable", "enablePlugin", "Consent to a version of a plugin, and run it"),
		func(ctx context.Context, who contracts.Actor, in *withBody[*PluginVersion]) (rest.One[plugins.PluginItem], error) {
			return rest.Item(service.Enable(ctx, who, in.ID, rest.OrZero(in.Body).Version))
		})
	rest.Staff(g, rest.On("POST "+one+"/disable", "disablePlugin", "Stop a plugin, and keep its data"),
		func(ctx context.Context, who contracts.Actor, in *PluginPath) (rest.One[plugins.PluginItem], error) {
			return rest.Item(service.Disable(ctx, who, in.ID))
		})
	rest.Staff(g, rest.On("POST "+one+"/uninstall", "uninstallPlugin", "Remove a plugin from this site"),
		func(ctx context.Context, who contracts.Actor, in *withBody[*PluginRemoval]) (rest.Done, error) {
			return rest.Finished(service.Uninstall(ctx, who, in.ID, rest.OrZero(in.Body).DeleteData))
		})
	rest.Staff(g, rest.On("GET "+one+"/settings", "getPluginSettings", "Get a plugin's settings"),
		func(ctx context.Context, who contracts.Actor, in *PluginPath) (plugins.PluginSettings, error) {
			return service.SettingsOf(ctx, who, in.ID)
		})
	rest.Staff(g, rest.On("PUT "+one+"/settings", "updatePluginSettings", "Change a plugin's settings"),
		func(ctx context.Context, who contracts.Actor, in *withBody[PluginValues]) (plugins.PluginSettings, error) {
			return service.Configure(ctx, who, in.ID, in.Body.Values)
		})
	rest.Staff(g, rest.On("GET /api/admin/plugin-views", "listPluginViews", "List the pages, widgets and panels that you may see"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.All[plugins.PluginPlace], error) {
			return rest.Items(service.Places(ctx, who))
		})
}
