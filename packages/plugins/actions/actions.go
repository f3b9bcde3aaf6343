// Package actions is the plugin for campaigns: donation, petition and pledge pages.
package actions

import (
	_ "embed"
	"net/http"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/internal/script"
)

//go:embed embed.js
var embedScript string

// The storage collections.
const (
	campaigns   = "campaigns"
	pages       = "pages"
	disclaimers = "disclaimers"
	tallies     = "tallies"
	submissions = "submissions"
)

// Plugin returns the plugin.
func Plugin() plugin.Plugin {
	return plugin.Plugin{
		Manifest: plugin.Manifest{
			ID: "actions", Version: "1.0.0", Name: "Actions",
			Description:  "Donation, petition and pledge pages for campaigns, with A/B variants, regional amounts and disclaimers.",
			Capabilities: []plugin.Capability{plugin.NetworkRequest}, AllowedHosts: []string{turnstileHost},
			Storage: map[string]plugin.Indexes{
				campaigns: {}, disclaimers: {}, tallies: {},
				pages:       {Indexes: []plugin.Index{{"campaign"}}},
				submissions: {Indexes: []plugin.Index{{"page", "createdAt"}, {"email"}}, Unique: []plugin.Index{{"page", "signer"}}},
			},
			Settings: declaredSettings(),
			Pages: []plugin.View{
				{ID: "/", Title: "Campaigns"},
				{ID: "/supporters", Title: "Supporters", Route: "admin/supporters"},
				{ID: "/disclaimers", Title: "Disclaimers", Route: "admin/disclaimers"},
			},
		},
		Flags:  []plugin.Flag{{Name: turnstileFlag, Default: "https://" + turnstileHost, IsURL: true, Help: "the origin of Turnstile's script and siteverify"}},
		Routes: routes(),
	}
}

func routes() []plugin.Route {
	all := []plugin.Route{
		plugin.Get("page", servePage).AsPublic().WithRate(600),
		plugin.Post("submit", submit).AsPublic().WithRate(30),
		script.Route("embed", embedScript),

		// People's data is for those who manage plugins.
		plugin.Post("admin/supporters", supportersScreen),
		plugin.Get("submissions", listSubmissions),
		plugin.Post("submissions/delete", deleteSubmissions),
		plugin.Get("export", export),
	}
	for _, route := range []plugin.Route{
		blocks.Route(campaignsScreen), plugin.Post("admin/disclaimers", disclaimersScreen), plugin.Get("stats", serveStats),
		listing("campaigns", allCampaigns), saving("campaigns", saveCampaign), acting(http.MethodDelete, "campaigns", deleteCampaign),
		listing("pages", allPages), saving("pages", savePage), acting(http.MethodDelete, "pages", deletePage),
		listing("disclaimers", allDisclaimers), saving("disclaimers", saveDisclaimer), acting(http.MethodDelete, "disclaimers", removeDisclaimer),
		acting(http.MethodPost, "disclaimers/reset", resetDisclaimer),
	} {
		all = append(all, route.WithPermission("content:edit_any"))
	}
	return all
}

func listing[T any](name string, list func(*plugin.Context) ([]T, error)) plugin.Route {
	return plugin.Get(name, func(ctx *plugin.Context, _ plugin.Request, _ struct{}) (plugin.List[T], error) {
		items, err := list(ctx)
		return plugin.List[T]{Items: items}, err
	})
}

func saving[T any](name string, save func(*plugin.Context, T) (T, error)) plugin.Route {
	return plugin.Post(name, func(ctx *plugin.Context, _ plugin.Request, record T) (T, error) { return save(ctx, record) })
}

func acting(method, name string, act func(ctx *plugin.Context, id string) error) plugin.Route {
	return plugin.Handle(method, name, func(ctx *plugin.Context, _ plugin.Request, in identity) (identity, error) {
		return identity{ID: in.ID}, act(ctx, in.ID)
	})
}
