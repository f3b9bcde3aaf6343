package plugins

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// step runs fn, one at a time for a site in this process, and to its end though the client leaves.
func (s *Service) step(ctx context.Context, who contracts.Actor, id string, fn func(context.Context, shop) error) error {
	if err := s.Require(who, contracts.PluginsManage); err != nil {
		return err
	}
	turn, _ := s.turns.LoadOrStore(who.SiteID, new(sync.Mutex))
	turn.(*sync.Mutex).Lock()
	defer turn.(*sync.Mutex).Unlock()
	all, err := s.shopOf(ctx, who.SiteID)
	if err != nil {
		return err
	}
	if len(all.editions[id]) == 0 && all.chosen[id].PluginID == "" {
		return contracts.ErrNoSuch(kind)
	}
	return fn(context.WithoutCancel(ctx), all)
}

// Enable runs a version in the site, in place of any other. It is the admin's consent.
// Without a version it is the one that the site has, or else the latest.
func (s *Service) Enable(ctx context.Context, who contracts.Actor, id, version string) (PluginItem, error) {
	err := s.step(ctx, who, id, func(ctx context.Context, all shop) error {
		wanted, err := all.pick(who, id, version)
		before, isRunning := all.running(id)
		if err != nil || isRunning && before.bundleID == wanted.bundleID {
			return err
		}
		if err := cmp.Or(all.checkNeeds(wanted), all.checkNeeded(id, wanted.Manifest.Version), s.checkInstalled(ctx, wanted)); err != nil {
			return err
		}
		// A call that outlived the last disabling, in another process, may have left a task. So may a start that fails.
		forget := func() error {
			if isRunning {
				return nil
			}
			s.Runner.Halt(who.SiteID, id)
			return s.InSite(ctx, who.SiteID, func(ctx context.Context) error { return s.Runner.Tasks.Clear(ctx, laneOf(who, id)) })
		}
		if err = forget(); err == nil {
			err = s.activate(ctx, who, all, wanted)
		}
		if err != nil {
			return errors.Join(err, forget())
		}
		return s.Runner.Wake(ctx, laneOf(who, id))
	})
	if err != nil {
		return PluginItem{}, err
	}
	return s.Get(ctx, who, id)
}

func laneOf(who contracts.Actor, id string) contracts.Lane {
	return contracts.Lane{SiteID: who.SiteID, Lane: id}
}

func (all shop) pick(who contracts.Actor, id, version string) (edition, error) {
	current, chosen := all.current(id)
	if chosen && cmp.Or(version, current.Manifest.Version) == current.Manifest.Version {
		return current, nil
	}
	wanted, found := contracts.Find(all.editions[id], func(e edition) bool {
		return version == "" && e.onOffer || e.Manifest.Version == version && (e.onOffer || who.IsOwner)
	})
	if !found {
		return wanted, contracts.NotFound.Errorf("No such version of %s is installed.", id)
	}
	return wanted, nil
}

func (s *Service) checkInstalled(ctx context.Context, e edition) error {
	if e.bundleID == "" {
		return nil
	}
	if bundle, _, err := s.Bundles.Get(ctx, string(e.bundleID)); err != nil || bundle.Status == contracts.BundleInstalled {
		return err
	}
	return contracts.InvalidPlugin.Errorf("%s %s has been revoked. Enable another version.", e.Manifest.ID, e.Manifest.Version)
}

func (all shop) checkNeeds(e edition) error {
	needs := e.Manifest.Dependencies
	for _, id := range slices.Sorted(maps.Keys(needs)) {
		switch other, isRunning := all.running(id); {
		case !isRunning:
			return contracts.PluginDependency.Errorf("%s needs the plugin %s %s. Enable that first.", e.Manifest.ID, id, needs[id])
		case !pluginhost.Satisfies(other.Manifest.Version, needs[id]):
			return contracts.PluginDependency.Errorf("%s needs the plugin %s %s, and this site has %s.", e.Manifest.ID, id, needs[id], other.Manifest.Version)
		}
	}
	return nil
}

// checkNeeded refuses a version that others cannot work with. An empty one stands for none.
func (all shop) checkNeeded(id, version string) error {
	for _, otherID := range slices.Sorted(maps.Keys(all.chosen)) {
		other, isRunning := all.running(otherID)
		if wanted, needs := other.Manifest.Dependencies[id]; isRunning && needs && !pluginhost.Satisfies(version, wanted) {
			return contracts.PluginDependency.Errorf("The plugin %s needs %s %s. Disable that first.", otherID, id, wanted)
		}
	}
	return nil
}

func (s *Service) activate(ctx context.Context, who contracts.Actor, all shop, e edition) error {
	running, err := s.load(ctx, who.SiteID, e)
	if err != nil {
		return err
	}
	defer running.Stop()
	if _, chosen := all.chosen[e.Manifest.ID]; !chosen {
		err = s.Runner.Step(running, plugin.Install.Name, struct{}{})
	}
	if err == nil {
		err = s.Runner.Step(running, plugin.Activate.Name, struct{}{})
	}
	if err == nil {
		err = s.commit(ctx, who, e)
	}
	if err == nil {
		_ = running.Reindex(ctx) // it has been logged, and a query will go on with it
	}
	return err
}

// commit takes the instance's turn too, so that no version is enabled while it is being revoked.
func (s *Service) commit(ctx context.Context, who contracts.Actor, e edition) error {
	guards := slices.ContainsFunc(e.Hooks, func(h plugin.Hook) bool { return h.Name == plugin.FilterDelivery.Name && h.OnError != plugin.Continue })
	choice := contracts.SitePlugin{
		SiteID: who.SiteID, PluginID: e.Manifest.ID, BundleID: e.bundleID, Version: e.Manifest.Version, Enabled: true, Guards: guards, Activation: contracts.NewID(),
	}
	return s.InInstance(ctx, func(ctx context.Context) error {
		return s.Write(ctx, who, contracts.PluginsManage, func(ctx context.Context) error {
			all, err := s.shopOf(ctx, who.SiteID)
			if err := cmp.Or(err, all.checkNeeds(e), s.checkInstalled(ctx, e)); err != nil {
				return err
			}
			return cmp.Or(s.Choices.Save(ctx, choice), s.changed(ctx, who, contracts.PluginEnabled, choice, contracts.Details{"capabilities": e.offer.Capabilities}))
		})
	})
}

// changed outdates the whole site, since any reply may have passed through the plugin.
func (s *Service) changed(ctx context.Context, who contracts.Actor, action contracts.Action, choice contracts.SitePlugin, details contracts.Details) error {
	details["version"] = choice.Version
	change := contracts.Change{Action: action, By: who, TargetID: choice.PluginID, Details: details, Outdates: []string{contracts.SiteTag.Of(who.SiteID)}}
	return cmp.Or(s.Versions.Touch(ctx, who.SiteID), s.Emit(ctx, change))
}

// Disable stops a plugin's hooks, routes, jobs and schedules, and keeps its data.
func (s *Service) Disable(ctx context.Context, who contracts.Actor, id string) (PluginItem, error) {
	if err := s.step(ctx, who, id, func(ctx context.Context, all shop) error { return s.disable(ctx, who, all, id) }); err != nil {
		return PluginItem{}, err
	}
	return s.Get(ctx, who, id)
}

func (s *Service) disable(ctx context.Context, who contracts.Actor, all shop, id string) error {
	choice := all.chosen[id]
	if !choice.Enabled {
		return nil
	}
	if err := all.checkNeeded(id, ""); err != nil {
		return err
	}
	s.farewell(ctx, who, all, id, plugin.Deactivate.Name, struct{}{})
	choice.Enabled = false
	return s.stop(ctx, who, choice, contracts.PluginDisabled, contracts.Details{})
}

// farewell calls a hook whose failure stops nothing: a plugin cannot keep itself in a site.
func (s *Service) farewell(ctx context.Context, who contracts.Actor, all shop, id, hook string, event any) {
	if e, present := all.current(id); present && !all.chosen[id].Revoked {
		if running, err := s.load(ctx, who.SiteID, e); err == nil {
			defer running.Stop()
			_ = s.Runner.Step(running, hook, event) // it has been logged
		}
	}
}

func (s *Service) stop(ctx context.Context, who contracts.Actor, choice contracts.SitePlugin, action contracts.Action, details contracts.Details) error {
	return s.InSite(ctx, who.SiteID, func(ctx context.Context) error {
		s.Runner.Transactions.AfterCommit(ctx, func(context.Context) { s.Runner.Halt(who.SiteID, choice.PluginID) })
		return cmp.Or(s.Choices.Save(ctx, choice), s.Runner.Tasks.Clear(ctx, laneOf(who, choice.PluginID)), s.changed(ctx, who, action, choice, details))
	})
}

// Withdraw implements bundles.Sites. The plugin stays enabled in name, so that what it withheld from readers is not laid open.
func (s *Service) Withdraw(ctx context.Context, who contracts.Actor, pluginID, bundleID string) error {
	return s.Write(ctx, who, contracts.InstanceManage, func(ctx context.Context) error {
		choices, err := s.Choices.All(ctx, who.SiteID)
		choice, found := contracts.Find(choices, func(c contracts.SitePlugin) bool { return c.PluginID == pluginID && string(c.BundleID) == bundleID })
		if choice.Revoked = true; !found {
			return err
		}
		return s.stop(ctx, who, choice, contracts.PluginRevoked, contracts.Details{})
	})
}

// Uninstall disables a plugin and has the site forget it. Its settings and records stay unless they are to be deleted.
func (s *Service) Uninstall(ctx context.Context, who contracts.Actor, id string, deleteData bool) error {
	return s.step(ctx, who, id, func(ctx context.Context, all shop) error {
		if err := s.disable(ctx, who, all, id); err != nil {
			return err
		}
		s.farewell(ctx, who, all, id, plugin.Uninstall.Name, plugin.UninstallEvent{DeleteData: deleteData})
		choice := all.chosen[id]
		choice.SiteID, choice.PluginID = who.SiteID, id
		return s.Write(ctx, who, contracts.PluginsManage, func(ctx context.Context) error {
			err := cmp.Or(s.stop(ctx, who, choice, contracts.PluginUninstalled, contracts.Details{"deleteData": deleteData}), s.Choices.Delete(ctx, who.SiteID, id))
			if err != nil || !deleteData {
				return err
			}
			return s.Runner.Records(who.SiteID, id).Purge(ctx)
		})
	})
}
