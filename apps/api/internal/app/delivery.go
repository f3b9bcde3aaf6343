package app

import (
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/changerepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/contentrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/webhookrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/changes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/feeds"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/webhooks"
	"github.com/pilcrow-cms/pilcrow/packages/eventbus"
	"github.com/pilcrow-cms/pilcrow/packages/safehttp"
	"github.com/pilcrow-cms/pilcrow/packages/tagcache"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// PostgreSQL tells of a change at once, so there polling is only for a notification that was missed.
const (
	pollSQLite   = 100 * time.Millisecond
	pollPostgres = 700 * time.Millisecond
)

func (b *builder) buildDelivery() {
	catalog, ledger := b.Schema.Catalog, new(tagcache.Ledger)
	b.Changes = &changes.Service{
		Transactions: b.db, Log: changerepo.Log{DB: b.db}, Ledger: ledger, Catalog: catalog, Logger: b.options.Logger, PollEvery: pollSQLite,
		OnWholeSite: b.PluginRunner.Review,
	}
	if b.db.Dialect == db.Postgres {
		b.Changes.PollEvery = pollPostgres
	}
	b.Readings = reading.New(reading.Service{Ledger: ledger, Sites: b.Sites, Catalog: catalog, Tokens: b.Tokens, Policy: b.policy, Track: b.Changes.Track})
	b.Changes.Sites = b.Readings
	b.Feeds = &feeds.Service{
		Catalog: catalog, Delivery: b.Delivery, Rows: contentrepo.Entries{DB: b.db}, Screen: b.screen(), Sites: b.Sites, Settings: b.Settings.Store, PublicURL: b.options.Config.PublicURL,
	}
	allowed := b.options.Config.OutboundAllow
	b.Webhooks = &webhooks.Service{
		Kernel: b.kernel, Store: webhookrepo.Webhooks(b.db), Deliveries: webhookrepo.NewDeliveries(b.db), Jobs: b.jobs, Box: b.box,
		Client: safehttp.NewClient(safehttp.Options{Allow: allowed, Timeout: webhooks.Timeout}), Allowed: allowed,
	}
	eventbus.InTransaction(b.bus, b.Changes.Record)
	eventbus.InTransaction(b.bus, b.Webhooks.Announce)
}
