package app

import (
	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/accountapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/adminpages"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/aiapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/auditapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/authapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/authpages"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/bylineapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/collaborationapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/commentapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/contentapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/deliveryapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/deviceapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/jobapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/layoutapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/mailapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/mcpapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/mediaapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/menuapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/middleware"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/pluginapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/redirectapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/releaseapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/replies"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/reviewapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/schemaapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/searchapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/siteapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/systemapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/taxonomyapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/transferapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/webhookapi"
)

// Routes builds the HTTP handler.
func (a *App) Routes() *echo.Echo {
	e, _ := a.routes(false)
	return e
}

// OpenAPI describes the routes.
func (a *App) OpenAPI() ([]byte, error) {
	_, api := a.routes(true)
	return api.Document()
}

func (a *App) routes(describes bool) (*echo.Echo, *rest.API) {
	settings := a.options.Config
	session := rest.NewCookie("pilcrow_session", settings.PublicURL)

	e := echo.New()
	e.HTTPErrorHandler, e.IPExtractor = middleware.WriteError, middleware.ClientAddress(settings.TrustedProxies)
	e.Pre(middleware.Head, middleware.Observe(a.options.Logger))
	for _, w := range a.watchers {
		e.Pre(middleware.Watch(w))
	}
	e.Pre(
		mcpapi.Challenge(settings.PublicURL), middleware.Rewrite, middleware.Headers(settings.CORSOrigins),
		middleware.Session(a.Tokens, a.Sessions, session), middleware.RateLimit(a.Limits),
		replies.New(a.Readings, replies.Options{MaxBytes: settings.CacheBytes, CDNSeconds: settings.CDNSeconds}).Middleware,
	)
	api := rest.NewAPI(e, rest.Options{
		Version: a.options.Version, Describes: describes, Sites: a.Sites, Limiter: a.Limits, Session: session,
		Admission: a.Admission, Timeouts: rest.Timeouts{Read: settings.Capacity.ReadTimeout, Write: settings.Capacity.WriteTimeout},
		TrustedOrigins: append([]string{settings.PublicURL}, settings.CORSOrigins...),
	})

	deliveryapi.Register(api, a.Delivery, a.Previews)
	deliveryapi.RegisterFeeds(api, a.Feeds)
	deliveryapi.RegisterChanges(api, a.Changes, a.Readings)
	contentapi.Register(api, a.Content)
	contentapi.RegisterPreviews(api, a.Previews)
	collaborationapi.Register(api, a.Collaboration)
	reviewapi.Register(api, a.Reviews)
	releaseapi.Register(api, a.Releases, a.Previews)
	aiapi.Register(api, a.Assist)
	searchapi.Register(api, a.Search)
	mediaapi.Register(api, a.Media)
	taxonomyapi.Register(api, a.Taxonomies)
	bylineapi.Register(api, a.Bylines)
	menuapi.Register(api, a.Menus)
	redirectapi.Register(api, a.Redirects)
	layoutapi.Register(api, a.Layout)
	commentapi.Register(api, a.Comments)
	schemaapi.Register(api, a.Schema, a.options.Version)
	siteapi.RegisterSettings(api, a.Settings)
	accountapi.Register(api, a.Accounts)
	accountapi.RegisterInvitations(api, a.Invitations)
	accountapi.RegisterRoles(api, a.Roles)
	accountapi.RegisterTokens(api, a.Tokens)
	authapi.Controller{Auth: a.Auth, Sessions: a.Sessions, Cookie: session}.Register(api)
	deviceapi.Register(api, a.Devices, a.Sessions)
	a.mcpServer().Register(api)
	webhookapi.Register(api, a.Webhooks)
	pluginapi.Register(api, a.Plugins)
	pluginapi.RegisterCalls(api, a.Plugins, settings.PublicURL, settings.TrustedProxies)
	pluginapi.RegisterBundles(api, a.Bundles)
	transferapi.RegisterImports(api, a.Imports)
	transferapi.RegisterExports(api, a.Exports)
	transferapi.RegisterBackups(api, a.Backups)
	mailapi.Register(api, a.Mail)
	jobapi.Register(api, a.Failures)
	auditapi.Register(api, a.Audit)
	siteapi.Register(api, a.Sites)
	siteapi.RegisterSample(api, a.Seeds)
	systemapi.Register(api, a.options.Version, a.capabilities(), a.Readiness)
	authpages.Controller{
		Auth: a.Auth, Accounts: a.Accounts, Sessions: a.Sessions, Devices: a.Devices, Admin: a.options.Admin,
		Cookie: session, TripCookie: rest.NewCookie("pilcrow_oidc", settings.PublicURL), Provider: a.providerName(),
	}.Register(api)
	systemapi.RegisterDocs(e, a.OpenAPI)
	adminpages.Register(e, a.options.Admin)
	return e, api
}
