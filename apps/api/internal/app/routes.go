package app

import (
	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/accountapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/auditapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/contentapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/deliveryapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/middleware"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/schemaapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/siteapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/systemapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Routes builds the HTTP handler.
func (a *App) Routes() *echo.Echo {
	e := echo.New()
	e.HTTPErrorHandler = middleware.WriteError
	e.Pre(middleware.Head, middleware.Observe(a.options.Logger), middleware.Rewrite, middleware.Headers, middleware.Session(a.Tokens))

	api := rest.NewAPI(e, a.Sites, a.options.Version)
	deliveryapi.Register(api, a.Delivery)
	contentapi.Register(api, a.Content)
	schemaapi.Register(api, a.Schema, a.options.Version)
	siteapi.RegisterSettings(api, a.Settings)
	accountapi.Register(api, a.Accounts)
	accountapi.RegisterTokens(api, a.Tokens)
	auditapi.Register(api, a.Audit)
	siteapi.Register(api, a.Sites)
	systemapi.Register(api, a.options.Version, capabilities())
	systemapi.RegisterDocs(e, api)
	return e
}

func capabilities() contracts.Capabilities {
	return contracts.Capabilities{
		"editLocking": {Enabled: true, Config: map[string]any{"leaseSeconds": content.LockLease.Seconds()}},
		"revisions":   {Enabled: true, Config: map[string]any{"kept": content.RevisionsKept}},
		"scheduling":  {Enabled: true, Config: map[string]any{}},
	}
}
