package app

import (
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/accountrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/auditrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/jobrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/mailrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/mediarepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/siterepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/access"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/admission"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/archives"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/assist"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/audit"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/auth"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/backups"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/bundles"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/bylines"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/changes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/collaboration"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/comments"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/delivery"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/devices"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/exports"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/failures"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/feeds"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/imports"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/invitations"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/layout"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/mail"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/menus"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/nodes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/places"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/pluginrun"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/plugins"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/previews"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/readiness"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/redirects"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/releases"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/retention"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reviews"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/roles"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schemafile"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/search"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/seeds"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sessions"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/settings"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sites"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/taxonomies"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/tokens"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/webhooks"
	"github.com/pilcrow-cms/pilcrow/packages/eventbus"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Services is everything that controllers and commands can call.
type Services struct {
	Accounts      *accounts.Service
	Admission     *admission.Service
	Archives      *archives.Service
	Assist        *assist.Service
	Audit         *audit.Service
	Auth          *auth.Service
	Backups       *backups.Service
	Bundles       *bundles.Service
	Bylines       *bylines.Service
	Changes       *changes.Service
	Collaboration *collaboration.Service
	Comments      *comments.Service
	Content       *content.Service
	Delivery      *delivery.Service
	Devices       *devices.Service
	Exports       *exports.Service
	Failures      *failures.Service
	Feeds         *feeds.Service
	Imports       *imports.Service
	Invitations   *invitations.Service
	Layout        *layout.Service
	Limits        *limits.Service
	Mail          *mail.Service
	Media         *media.Service
	Menus         *menus.Service
	Nodes         *nodes.Service
	PluginRunner  *pluginrun.Runner
	Plugins       *plugins.Service
	Previews      *previews.Service
	Readiness     *readiness.Service
	Readings      *reading.Service
	Redirects     *redirects.Service
	Releases      *releases.Service
	Retention     *retention.Service
	Reviews       *reviews.Service
	Roles         *roles.Service
	Schema        *schema.Service
	SchemaFile    *schemafile.Service
	Search        *search.Service
	Seeds         *seeds.Service
	Sessions      *sessions.Service
	Settings      *settings.Service
	Sites         *sites.Service
	Taxonomies    *taxonomies.Service
	Tokens        *tokens.Service
	Webhooks      *webhooks.Service
}

// builder makes the services, each from those before it.
type builder struct {
	Services
	*infrastructure
	options Options
	bus     *eventbus.Bus[contracts.Event]
	kernel  contracts.Kernel
	jobs    contracts.Jobs
	places  *places.Service
}

func (a *App) buildServices() Services {
	b := builder{infrastructure: &a.infrastructure, options: a.options, jobs: &jobs{db: a.db, queue: a.queue}}
	b.bus = eventbus.New[contracts.Event](a.db.AfterCommit)
	b.kernel = contracts.Kernel{Transactor: a.db, Policy: a.policy, Events: b.bus, Clock: a.options.Clock}
	b.kernel.Standing = access.Standing{Members: accountrepo.Accounts{DB: b.db}, Sessions: accountrepo.Sessions{DB: b.db}, Tokens: accountrepo.Tokens{DB: b.db}}

	b.Audit = &audit.Service{Kernel: b.kernel, Log: auditrepo.Log{DB: b.db}}
	eventbus.InTransaction(b.bus, b.Audit.Record)
	b.Accounts = &accounts.Service{Kernel: b.kernel, Store: accountrepo.Accounts{DB: b.db}, Roles: accountrepo.Roles(b.db)}
	b.Settings = &settings.Service{Kernel: b.kernel, Store: siterepo.Settings{DB: b.db}}
	b.buildSchema()
	b.buildPluginRunner(a.inBackground)
	b.buildMedia()
	b.buildStructure()
	b.buildContent()
	b.Sites = &sites.Service{Kernel: b.kernel, Store: siterepo.Sites{DB: b.db}, Settings: b.Settings.Store, Members: b.Accounts, Holdings: []sites.Holding{b.Schema, b.Media}}
	b.Sites.Meters = sites.Meters{
		Catalog: b.Schema.Catalog, Tables: b.Schema.Tables, Library: mediarepo.Library{DB: b.db}, Members: accountrepo.Accounts{DB: b.db}, Mail: mailrepo.Log{DB: b.db},
	}
	eventbus.InTransaction(b.bus, b.Sites.HoldToQuotas)
	b.Failures = &failures.Service{Kernel: b.kernel, Store: jobrepo.Failed{DB: b.db}, Jobs: b.jobs}
	b.buildSignIn()
	b.buildDelivery()
	b.buildOperations()
	b.buildTeamwork()
	b.buildCollaboration(a.inBackground)
	b.buildAssist()
	b.buildPlugins()
	b.buildTransfer(a.inBackground)
	return b.Services
}
