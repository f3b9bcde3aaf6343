package app

import (
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/access"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/accountrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/auditrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/contentrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/schemarepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/siterepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/audit"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/auth"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/delivery"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/devices"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/invitations"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/mail"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/seeds"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sessions"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/settings"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sites"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/tokens"
	"github.com/pilcrow-cms/pilcrow/packages/eventbus"
	"github.com/pilcrow-cms/pilcrow/packages/safehttp"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Services is everything that controllers and commands can call.
type Services struct {
	Accounts    *accounts.Service
	Audit       *audit.Service
	Auth        *auth.Service
	Content     *content.Service
	Delivery    *delivery.Service
	Devices     *devices.Service
	Invitations *invitations.Service
	Limits      *limits.Service
	Mail        *mail.Service
	Media       *media.Service
	Schema      *schema.Service
	Seeds       *seeds.Service
	Sessions    *sessions.Service
	Settings    *settings.Service
	Sites       *sites.Service
	Tokens      *tokens.Service
}

// builder makes the services, each from those before it.
type builder struct {
	Services
	*infrastructure
	options Options
	bus     *eventbus.Bus[contracts.Event]
	kernel  contracts.Kernel
	jobs    contracts.Jobs
}

func (a *App) buildServices() Services {
	b := builder{infrastructure: &a.infrastructure, options: a.options, jobs: jobs{a.db, a.queue}}
	b.bus = eventbus.New[contracts.Event](a.db.AfterCommit)
	b.kernel = contracts.Kernel{Transactor: a.db, Policy: a.policy, Events: b.bus, Clock: a.options.Clock}
	b.kernel.Standing = access.Standing{Members: accountrepo.Accounts{DB: b.db}, Sessions: accountrepo.Sessions{DB: b.db}, Tokens: accountrepo.Tokens{DB: b.db}}

	b.Audit = &audit.Service{Kernel: b.kernel, Log: auditrepo.Log{DB: b.db}}
	eventbus.InTransaction(b.bus, b.Audit.Record)
	b.Accounts = &accounts.Service{Kernel: b.kernel, Store: accountrepo.Accounts{DB: b.db}}
	b.Settings = &settings.Service{Kernel: b.kernel, Store: siterepo.Settings{DB: b.db}}
	b.buildContent()
	b.buildMedia()
	b.Sites = &sites.Service{Kernel: b.kernel, Store: siterepo.Sites{DB: b.db}, Settings: b.Settings.Store, Members: b.Accounts, Holdings: []sites.Holding{b.Schema, b.Media}}
	b.buildSignIn()
	b.Seeds = &seeds.Service{
		Kernel: b.kernel, Settings: b.Settings, Schema: b.Schema, Content: b.Content, Media: b.Media,
		Client: safehttp.NewClient(safehttp.Options{Allow: a.options.Config.OutboundAllow, Timeout: 5 * time.Minute}),
	}
	return b.Services
}

func (b *builder) buildContent() {
	rows, registry := contentrepo.Entries{DB: b.db}, schemarepo.Registry{DB: b.db}
	catalog := &schema.Catalog{Registry: registry}
	eventbus.AfterCommit(b.bus, catalog.Forget)

	b.Schema = &schema.Service{Kernel: b.kernel, Catalog: catalog, Registry: registry, Tables: contentrepo.Tables{DB: b.db}}
	b.Content = &content.Service{
		Kernel: b.kernel, Catalog: catalog, Entries: rows, Revisions: contentrepo.Revisions{DB: b.db}, Locks: contentrepo.Locks{DB: b.db},
		Members: b.Accounts.Store, Jobs: b.jobs,
	}
	b.Delivery = &delivery.Service{Catalog: catalog, Entries: rows}
}
