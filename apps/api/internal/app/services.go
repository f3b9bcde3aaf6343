package app

import (
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/accountrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/auditrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/contentrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/schemarepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/siterepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/access"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/audit"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/delivery"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/seeds"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/settings"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sites"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/tokens"
	"github.com/pilcrow-cms/pilcrow/packages/eventbus"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Services is everything that controllers and commands can call.
type Services struct {
	Accounts *accounts.Service
	Audit    *audit.Service
	Content  *content.Service
	Delivery *delivery.Service
	Schema   *schema.Service
	Seeds    *seeds.Service
	Settings *settings.Service
	Sites    *sites.Service
	Tokens   *tokens.Service
}

func (a *App) buildServices(policy *access.Policy) (s Services) {
	bus := eventbus.New[contracts.Event](a.db.AfterCommit)
	kernel := contracts.Kernel{Transactor: a.db, Policy: policy, Events: bus, Clock: a.options.Clock}

	members := accountrepo.Accounts{DB: a.db}
	rows := contentrepo.Entries{DB: a.db}
	registry := schemarepo.Registry{DB: a.db}
	siteSettings := siterepo.Settings{DB: a.db}
	catalog := &schema.Catalog{Registry: registry}

	s.Accounts = &accounts.Service{Kernel: kernel, Store: members}
	s.Audit = &audit.Service{Kernel: kernel, Log: auditrepo.Log{DB: a.db}}
	s.Tokens = &tokens.Service{Kernel: kernel, Store: accountrepo.Tokens{DB: a.db}, Members: members}
	s.Settings = &settings.Service{Kernel: kernel, Store: siteSettings}
	s.Schema = &schema.Service{Kernel: kernel, Catalog: catalog, Registry: registry, Tables: contentrepo.Tables{DB: a.db}}
	s.Sites = &sites.Service{Kernel: kernel, Store: siterepo.Sites{DB: a.db}, Settings: siteSettings, Members: s.Accounts, Tables: s.Schema}
	s.Content = &content.Service{
		Kernel: kernel, Catalog: catalog, Entries: rows, Revisions: contentrepo.Revisions{DB: a.db}, Locks: contentrepo.Locks{DB: a.db},
		Members: members, Jobs: jobs{a.db, a.queue},
	}
	s.Delivery = &delivery.Service{Catalog: catalog, Entries: rows}
	s.Seeds = &seeds.Service{Kernel: kernel, Settings: s.Settings, Schema: s.Schema, Content: s.Content}

	eventbus.InTransaction(bus, s.Audit.Record)
	eventbus.AfterCommit(bus, catalog.Forget)
	return s
}
