package siteapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/settings"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// RegisterSettings adds the routes of a site's settings.
func RegisterSettings(api *rest.API, service *settings.Service) {
	g := api.Group("Settings", "title, tagline, url, logo, favicon, postsPerPage, dateFormat, timezone, staging, social and seo.")

	rest.Staff(g, rest.On("GET /api/settings", "getSettings", "Get the settings that have a value"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (contracts.Settings, error) {
			return service.Get(ctx, who)
		})
	rest.Staff(g, rest.On("POST /api/settings", "updateSettings", "Change the settings that are named; null clears one"),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[contracts.Settings]) (contracts.Settings, error) {
			return service.Update(ctx, who, in.Body)
		})
}
