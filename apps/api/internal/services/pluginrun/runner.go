// Package pluginrun runs the plugins that sites have enabled: it calls their hooks, and keeps their tasks.
// No plugin runs inside a transaction, so none can hold up another's write.
package pluginrun

import (
	"cmp"
	"context"
	"encoding/json"
	"log/slog"
	"maps"
	"net/http"
	"slices"
	"sync"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/packages/jsbox"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Transactions is what running needs of the database.
type Transactions interface {
	AfterCommit(ctx context.Context, fn func(context.Context))
}

// Bundles holds the JavaScript plugins.
type Bundles interface {
	Get(ctx context.Context, id string) (contracts.Bundle, bool, error)
	Code(ctx context.Context, id string) (string, error)
}

// Failures keeps each plugin's latest, for its site's admin.
type Failures interface {
	Fail(ctx context.Context, siteID, pluginID, reason string, at contracts.Time) error
}

// Records is one plugin's in one site.
type Records interface {
	pluginhost.Records
	Purge(ctx context.Context) error
}

// Site reaches a site's things for plugins, and describes them.
type Site interface {
	Open(ctx context.Context, who contracts.Actor) pluginhost.Access
	// Entries takes entries of one collection. With terms it finds theirs too.
	Entries(ctx context.Context, c contracts.Collection, all []contracts.Entry, withTerms bool) ([]plugin.Entry, error)
}

// Runner is this process's.
type Runner struct {
	contracts.Kernel
	Transactions Transactions
	Catalog      entries.Catalog
	// Compiled is the Go plugins, by id.
	Compiled   map[string]plugin.Plugin
	Bundles    Bundles
	Sandboxes  *jsbox.Pool
	Failures   Failures
	Records    func(siteID, pluginID string) Records
	Tasks      Tasks
	Jobs       contracts.Jobs
	Background contracts.Background
	Site       Site
	// Reader is who sent the request of a context.
	Reader    func(ctx context.Context) plugin.Visitor
	Client    *http.Client
	Box       *secrets.Box
	Logger    *slog.Logger
	PublicURL string
	// Flag returns what the operator has given for a plugin's.
	Flag func(pluginID, name string) string

	mu      sync.Mutex
	sites   map[string]*site
	stopped bool
	lanes   lanes
}

// site is the plugins that this process has loaded for one.
type site struct {
	running map[string]*Running
	roster  *roster
}

// Running is a plugin in a site, from its being enabled until it is disabled or enabled again.
type Running struct {
	*pluginhost.Session
	choice   contracts.SitePlugin
	backend  *backend
	failure  latestFailure
	breakers sync.Map
}

// Definition finds what a site's choice names. It reports false for a plugin that this binary lacks.
func (r *Runner) Definition(ctx context.Context, choice contracts.SitePlugin) (definition plugin.Plugin, found bool, err error) {
	if choice.BundleID == "" {
		definition, found = r.Compiled[choice.PluginID]
		return definition, found, nil
	}
	bundle, found, err := r.Bundles.Get(ctx, string(choice.BundleID))
	if !found {
		return definition, false, err
	}
	if err := json.Unmarshal([]byte(bundle.Definition), &definition); err != nil {
		return definition, false, err
	}
	return r.Sandboxes.Bind(definition, bundle.ID, func(ctx context.Context) (code jsbox.Code, _ error) {
		stored, err := r.Bundles.Code(ctx, bundle.ID)
		return code, cmp.Or(err, json.Unmarshal([]byte(stored), &code))
	}), true, nil
}

// Load makes a plugin ready to be called, apart from the site's roster: for the steps of its life, and for its settings.
func (r *Runner) Load(plugins *contracts.Plugins, choice contracts.SitePlugin, definition plugin.Plugin) *Running {
	logger := r.Logger.With("site", choice.SiteID, "plugin", choice.PluginID)
	b := &backend{Runner: r, records: r.Records(choice.SiteID, choice.PluginID), lane: contracts.Lane{SiteID: choice.SiteID, Lane: choice.PluginID}, logger: logger}
	b.plugins.Store(plugins)
	options := pluginhost.Options{Logger: logger, Client: r.Client, Now: r.Clock, Origin: r.PublicURL, Flag: func(name string) string { return r.Flag(choice.PluginID, name) }}
	running := &Running{Session: pluginhost.NewSession(definition, b, options), choice: choice, backend: b}
	b.shapesReplies = running.Handles(plugin.FilterDelivery.Name) || running.Handles(plugin.PageMetadata.Name)
	return running
}

// Handles reports whether the plugin has a hook.
func (p *Running) Handles(name string) bool {
	_, handled := p.Hook(name)
	return handled
}

// Halt ends the calls of a site's plugin in this process, and its sandbox.
func (r *Runner) Halt(siteID, pluginID string) {
	r.mu.Lock()
	if known := r.sites[siteID]; known != nil && known.running[pluginID] != nil {
		known.running[pluginID].Stop()
	}
	r.mu.Unlock()
	r.Sandboxes.Stop(siteID, pluginID)
}

// Review halts a site's plugins that another process has disabled or revoked.
func (r *Runner) Review(siteID string) {
	// Taken before the schema is read, so none of these can be newer than that.
	var loaded []*Running
	r.mu.Lock()
	if known := r.sites[siteID]; known != nil {
		loaded = contracts.Where(slices.Collect(maps.Values(known.running)), func(p *Running) bool { return !p.Stopped() })
	}
	r.mu.Unlock()
	if len(loaded) == 0 {
		return
	}
	r.Background(func(ctx context.Context) {
		plugins, err := r.pluginsOf(ctx, contracts.SiteRef{ID: siteID})
		for _, p := range loaded {
			goesOn := func(c contracts.SitePlugin) bool { return c.PluginID == p.choice.PluginID && !c.Revoked }
			if (err == nil || contracts.SiteNotFound.Matches(err)) && !p.Stopped() && (plugins == nil || !slices.ContainsFunc(plugins.Enabled, goesOn)) {
				p.Stop()
				r.Sandboxes.Stop(siteID, p.choice.PluginID)
			}
		}
	})
}

// Forget frees what a deleted site had.
func (r *Runner) Forget(_ context.Context, change contracts.Change) {
	if change.Action != contracts.SiteDeleted {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if known := r.sites[change.TargetID]; known != nil {
		known.stop()
		delete(r.sites, change.TargetID)
	}
}

// Stop ends every call, for good.
func (r *Runner) Stop() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.stopped = true
	for _, known := range r.sites {
		known.stop()
	}
}

func (s *site) stop() {
	for _, running := range s.running {
		running.Stop()
	}
}
