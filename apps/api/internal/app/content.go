package app

import (
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/contentrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/pluginrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/reviewrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/schemarepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/structurerepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/delivery"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/places"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/previews"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/search"
	"github.com/pilcrow-cms/pilcrow/packages/eventbus"
)

func (b *builder) buildSchema() {
	registry := schemarepo.Registry{DB: b.db}
	catalog := &schema.Catalog{Registry: registry, Settings: b.Settings.Store, Plugins: pluginrepo.Choices{DB: b.db}}
	b.Schema = &schema.Service{
		Kernel: b.kernel, Catalog: catalog, Registry: registry, Tables: contentrepo.Tables{DB: b.db},
		Links: contentrepo.Links{DB: b.db}, Taxonomies: structurerepo.Taxonomies(b.db),
	}
	eventbus.InTransaction(b.bus, catalog.FollowSettings)
	eventbus.AfterCommit(b.bus, catalog.Forget)
}

func (b *builder) buildContent() {
	catalog, rows, links, revisions := b.Schema.Catalog, contentrepo.Entries{DB: b.db}, contentrepo.Links{DB: b.db}, contentrepo.Revisions{DB: b.db}
	b.Content = &content.Service{
		Kernel: b.kernel, Catalog: catalog, Entries: rows, Revisions: revisions, Locks: contentrepo.Locks{DB: b.db}, Links: links,
		Members: b.Accounts.Store, Files: b.Media, Terms: b.Taxonomies, Bylines: b.Bylines, Jobs: b.jobs, Hooks: b.PluginRunner, Screen: b.screen(),
		TermTies: contentrepo.TermTies(b.db), BylineTies: contentrepo.BylineTies(b.db), Reviews: reviewrepo.NewReviews(b.db),
		RevisionsKept: b.options.Config.Retention.RevisionCount,
	}
	b.Delivery = &delivery.Service{Catalog: catalog, Entries: b.screened(contentrepo.NewLive(b.db)), Links: links, Files: b.Media, Terms: b.Taxonomies, Credits: b.Bylines}
	b.Previews = &previews.Service{
		Clock: b.options.Clock, Catalog: catalog, Content: b.Content, Delivery: b.Delivery, Members: b.Accounts.Store, Settings: b.Settings.Store, Box: b.box,
	}
	b.Search = &search.Service{Kernel: b.kernel, Catalog: catalog, Entries: b.screened(rows), Revisions: revisions, Index: contentrepo.Search{DB: b.db}, Replay: b.Content, Switch: b.Schema}
	b.places = &places.Service{Index: contentrepo.Places{DB: b.db}, Replay: b.Content}
	// These two are built first, since entries need them.
	b.Media.Replay, b.Redirects.Pages = b.Content, b.Delivery

	eventbus.InTransaction(b.bus, b.Search.Follow)
	eventbus.InTransaction(b.bus, b.Search.FollowSchema)
	eventbus.InTransaction(b.bus, b.places.Follow)
	eventbus.InTransaction(b.bus, b.places.FollowSchema)
}
