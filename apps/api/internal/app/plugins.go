package app

import (
	"fmt"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/config"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/pluginapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/pluginrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/schemarepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/bundles"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/pluginaccess"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/pluginrun"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/plugins"
	"github.com/pilcrow-cms/pilcrow/packages/eventbus"
	"github.com/pilcrow-cms/pilcrow/packages/jsbox"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
	"github.com/pilcrow-cms/pilcrow/packages/safehttp"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (in *infrastructure) openPlugins(options Options) error {
	in.compiled = map[string]plugin.Plugin{}
	for _, p := range options.Drivers.Plugins {
		id := p.Manifest.ID
		if err := pluginhost.Check(p); err != nil {
			return fmt.Errorf("this binary's plugin %q is not valid: %w", id, err)
		}
		if slices.ContainsFunc(p.Hooks, func(h plugin.Hook) bool { return h.Run == nil }) || slices.ContainsFunc(p.Routes, func(r plugin.Route) bool { return r.Run == nil && r.Serve == nil }) {
			return fmt.Errorf("this binary's plugin %q has a hook or a route with no handler", id)
		}
		if _, taken := in.compiled[id]; taken {
			return fmt.Errorf("this binary has two plugins with the id %q", id)
		}
		in.compiled[id] = p
	}
	in.sandboxes = jsbox.NewPool(jsbox.Options{MaxChildren: options.Config.Sandboxes, Logger: options.Logger})
	in.onClose(in.sandboxes.Close)
	return nil
}

// buildPluginRunner comes before the services that call hooks. Those that hooks call are given to it by buildPlugins.
func (b *builder) buildPluginRunner(background contracts.Background) {
	database, settings := b.db, b.options.Config
	b.PluginRunner = &pluginrun.Runner{
		Kernel: b.kernel, Transactions: database, Catalog: b.Schema.Catalog, Compiled: b.compiled, Bundles: pluginrepo.Bundles{DB: database}, Sandboxes: b.sandboxes,
		Failures: pluginrepo.Choices{DB: database}, Tasks: pluginrepo.NewTasks(database), Jobs: b.jobs, Background: background, Reader: pluginapi.Visitors(settings.TrustedProxies).Of,
		Records: func(siteID, pluginID string) pluginrun.Records {
			return pluginrepo.Records{DB: database, SiteID: siteID, PluginID: pluginID}
		},
		Client: safehttp.NewClient(safehttp.Options{Allow: settings.OutboundAllow}), Box: b.box, Logger: b.options.Logger, PublicURL: settings.PublicURL,
		Flag: func(pluginID, name string) string {
			return settings.PluginFlags[config.PluginFlag{PluginID: pluginID, Name: name}]
		},
	}
}

func (b *builder) screen() entries.Screen { return entries.Screen{Filter: b.PluginRunner} }

func (b *builder) screened(rows entries.Reader) entries.Screened {
	return entries.Screened{Screen: b.screen(), Rows: rows}
}

func (b *builder) buildPlugins() {
	runner, choices, store, versions := b.PluginRunner, pluginrepo.Choices{DB: b.db}, pluginrepo.Bundles{DB: b.db}, schemarepo.Registry{DB: b.db}
	runner.Site = &pluginaccess.Services{
		Kernel: b.kernel, Content: b.Content, Delivery: b.Delivery, Taxonomies: b.Taxonomies, Media: b.Media, Accounts: b.Accounts, Mail: b.Mail, Assist: b.Assist, Logger: b.options.Logger,
	}
	b.Plugins = &plugins.Service{
		Kernel: b.kernel, Runner: runner, Choices: choices, Bundles: store, Versions: versions, Settings: b.Settings.Store, Members: b.Accounts.Store, Pages: b.Delivery,
	}
	b.Bundles = &bundles.Service{
		Kernel: b.kernel, Store: store, Choices: choices, Sites: b.Plugins, Compiled: b.compiled, Sandboxes: b.sandboxes,
		Judge: b.Assist, RequiresAIReview: b.options.Config.AI.ReviewsBundles,
	}

	eventbus.InTransaction(b.bus, runner.FollowEntries)
	eventbus.InTransaction(b.bus, runner.FollowMedia)
	eventbus.InTransaction(b.bus, runner.FollowComments)
	eventbus.AfterCommit(b.bus, runner.Forget)
}
