package app

import "github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/mcpapi"

func (a *App) mcpServer() mcpapi.Server {
	return mcpapi.Server{
		Version: a.options.Version, PublicURL: a.options.Config.PublicURL, Logger: a.options.Logger, Limiter: a.Limits,
		Bylines: a.Bylines, Content: a.Content, Media: a.Media, Menus: a.Menus, Previews: a.Previews, Releases: a.Releases, Reviews: a.Reviews,
		Schema: a.Schema, Search: a.Search, Settings: a.Settings, Taxonomies: a.Taxonomies,
	}
}
