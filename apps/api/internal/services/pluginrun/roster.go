package pluginrun

import (
	"cmp"
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// roster is who handles what in a site, at one version of its schema.
type roster struct {
	of      *contracts.Plugins
	running map[string]*Running
	byHook  map[string][]handler
	// absent names a plugin that guards delivery and cannot run.
	absent string
}

type handler struct {
	*Running
	hook plugin.Hook
}

func (r *Runner) rosterOf(ctx context.Context, plugins *contracts.Plugins) (*roster, error) {
	if plugins == nil {
		return &roster{}, nil
	}
	r.mu.Lock()
	known := r.sites[plugins.SiteID]
	if known != nil && known.roster.of == plugins {
		defer r.mu.Unlock()
		return known.roster, nil
	}
	r.mu.Unlock()

	made := &roster{of: plugins, running: map[string]*Running{}, byHook: map[string][]handler{}}
	for _, choice := range plugins.Enabled {
		switch definition, found, err := r.Definition(ctx, choice); {
		case err != nil:
			return nil, err
		case found && !choice.Revoked:
			made.running[choice.PluginID] = r.Load(plugins, choice, definition)
		case choice.Guards:
			made.absent = choice.PluginID
		}
	}
	r.adopt(made)
	return made, nil
}

// adopt gives a new roster the plugins that are running already. A request may have read the schema
// just before a change, so the later activation wins, whichever comes here first.
func (r *Runner) adopt(made *roster) {
	r.mu.Lock()
	defer r.mu.Unlock()
	known := r.sites[made.of.SiteID]
	if known == nil {
		if known = (&site{running: map[string]*Running{}}); r.sites == nil {
			r.sites = map[string]*site{}
		}
		r.sites[made.of.SiteID] = known
	}
	for id, running := range made.running {
		if earlier := known.running[id]; earlier != nil && earlier.choice.Activation >= running.choice.Activation {
			running = earlier
			running.backend.plugins.Store(made.of)
		}
		known.running[id], made.running[id] = running, running
		for _, hook := range running.Hooks {
			made.byHook[hook.Name] = append(made.byHook[hook.Name], handler{running, hook})
		}
	}
	for name, handlers := range made.byHook {
		made.byHook[name] = inOrder(handlers)
	}
	if known.roster = made; r.stopped {
		known.stop()
	}
}

// inOrder goes by priority, but holds a hook back until those that it is to follow have gone. In a cycle, priority decides.
func inOrder(waiting []handler) (ordered []handler) {
	slices.SortFunc(waiting, func(a, b handler) int {
		return cmp.Or(cmp.Compare(a.hook.Priority, b.hook.Priority), cmp.Compare(a.Manifest.ID, b.Manifest.ID))
	})
	for len(waiting) > 0 {
		next := max(0, slices.IndexFunc(waiting, func(h handler) bool {
			return !slices.ContainsFunc(waiting, func(other handler) bool { return slices.Contains(h.hook.After, other.Manifest.ID) })
		}))
		ordered = append(ordered, waiting[next])
		waiting = slices.Delete(waiting, next, next+1)
	}
	return ordered
}

// handlers leaves out the plugins whose doing something is, so that none hears its own echo and no two can keep each other going.
func (r *Runner) handlers(ctx context.Context, plugins *contracts.Plugins, hook string, causes []string) ([]handler, error) {
	if plugins == nil {
		return nil, nil
	}
	all, err := r.rosterOf(ctx, plugins)
	if err != nil {
		return nil, err
	}
	return contracts.Where(all.byHook[hook], func(h handler) bool { return !slices.Contains(causes, h.Manifest.ID) }), nil
}

// Wants reports whether a hook is to be called for something that an actor does.
func (r *Runner) Wants(ctx context.Context, plugins *contracts.Plugins, who contracts.Actor, hook string) (bool, error) {
	handlers, err := r.handlers(ctx, plugins, hook, who.Plugins)
	return len(handlers) > 0, err
}

// Enabled returns the plugins that run in a site, by id. The map is shared.
func (r *Runner) Enabled(ctx context.Context, site contracts.SiteRef) (map[string]*Running, error) {
	plugins, err := r.pluginsOf(ctx, site)
	if err != nil {
		return nil, err
	}
	all, err := r.rosterOf(ctx, plugins)
	if err != nil {
		return nil, err
	}
	return all.running, nil
}

func (r *Runner) pluginsOf(ctx context.Context, site contracts.SiteRef) (*contracts.Plugins, error) {
	schema, err := r.Catalog.Schema(ctx, site)
	return schema.Plugins, err
}
