// Package plugins is a site's dealings with plugins: which it has enabled, their settings, their routes and their places in the admin.
package plugins

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/Masterminds/semver/v3"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/bundles"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/delivery"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/pluginrun"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const kind = "plugin"

// Choices holds which plugins each site has.
type Choices interface {
	All(ctx context.Context, siteID string) ([]contracts.SitePlugin, error)
	With(ctx context.Context, siteID string, enabled []contracts.SitePlugin) (*contracts.Plugins, error)
	Save(ctx context.Context, choice contracts.SitePlugin) error
	Delete(ctx context.Context, siteID, pluginID string) error
}

// Bundles holds the JavaScript plugins.
type Bundles interface {
	All(ctx context.Context) ([]contracts.Bundle, error)
	Get(ctx context.Context, id string) (contracts.Bundle, bool, error)
}

// Versions gives a site's schema, of which its plugins are part, a new version.
type Versions interface {
	Touch(ctx context.Context, siteID string) error
}

// SiteSettings holds a site's own.
type SiteSettings interface {
	All(ctx context.Context, siteID string) (contracts.Settings, error)
}

// Members finds who calls a route.
type Members interface {
	Member(ctx context.Context, siteID, accountID string) (contracts.Member, bool, error)
}

// Service manages a site's plugins.
type Service struct {
	contracts.Kernel
	Runner   *pluginrun.Runner
	Choices  Choices
	Bundles  Bundles
	Versions Versions
	Settings SiteSettings
	Members  Members
	Pages    *delivery.Service

	// turns keeps a double click from installing a plugin twice.
	turns sync.Map
}

// PluginItem is a plugin as one site has it: in the version that it has, or else the latest.
type PluginItem struct {
	ID string `json:"id"`
	bundles.PluginOffer
	Status      string               `json:"status" enum:"available,enabled,disabled,revoked,missing" doc:"revoked and missing are of one that is enabled, and cannot run."`
	Update      *bundles.PluginOffer `json:"update" doc:"A version to enable instead: a later one, or any if this one is revoked."`
	HasSettings bool                 `json:"hasSettings"`
	LastError   contracts.NullString `json:"lastError" doc:"Its latest failure since it was enabled."`
	FailedAt    contracts.Time       `json:"failedAt"`
}

// edition is one version of a plugin.
type edition struct {
	plugin.Plugin
	bundleID contracts.NullString
	offer    bundles.PluginOffer
	// onOffer is false for one that is revoked, or is being worked on.
	onOffer bool
}

// shop is every plugin of the instance, and what one site has made of them.
type shop struct {
	// editions is each plugin's, the latest first.
	editions map[string][]edition
	chosen   map[string]contracts.SitePlugin
}

func (s *Service) shopOf(ctx context.Context, siteID string) (shop, error) {
	all := shop{map[string][]edition{}, map[string]contracts.SitePlugin{}}
	for id, p := range s.Runner.Compiled {
		all.editions[id] = []edition{{Plugin: p, offer: bundles.OfferOf(p), onOffer: true}}
	}
	stored, err := s.Bundles.All(ctx)
	for _, b := range stored {
		if b.Status == contracts.BundleInstalled || b.Status == contracts.BundleRevoked {
			review, unreadable := bundles.ReviewOf(b)
			onOffer := b.Status == contracts.BundleInstalled && !bundles.IsDev(b.Version)
			all.editions[b.PluginID] = append(all.editions[b.PluginID], edition{review.Plugin, contracts.NullString(b.ID), bundles.StoredOffer(b, review), onOffer})
			err = cmp.Or(err, unreadable)
		}
	}
	for _, editions := range all.editions {
		slices.SortStableFunc(editions, func(a, b edition) int { return compareVersions(b, a) })
	}
	choices, unlisted := s.Choices.All(ctx, siteID)
	for _, choice := range choices {
		all.chosen[choice.PluginID] = choice
	}
	return all, cmp.Or(err, unlisted)
}

// Every version here has been checked.
func compareVersions(a, b edition) int {
	return semver.MustParse(a.Manifest.Version).Compare(semver.MustParse(b.Manifest.Version))
}

// current is the edition that the site has.
func (all shop) current(id string) (edition, bool) {
	choice, chosen := all.chosen[id]
	return contracts.Find(all.editions[id], func(e edition) bool { return chosen && e.bundleID == choice.BundleID })
}

func (all shop) latest(id string) (edition, bool) {
	return contracts.Find(all.editions[id], func(e edition) bool { return e.onOffer })
}

// running is the edition of a plugin that is enabled and can run.
func (all shop) running(id string) (edition, bool) {
	e, found := all.current(id)
	return e, found && all.chosen[id].Enabled && !all.chosen[id].Revoked
}

func (all shop) item(id string) (PluginItem, error) {
	choice, chosen := all.chosen[id]
	current, present := all.current(id)
	latest, offered := all.latest(id)
	item := PluginItem{ID: id, Status: "enabled", LastError: choice.LastError, FailedAt: choice.FailedAt}
	switch {
	case !chosen && !offered:
		return item, contracts.ErrNoSuch(kind)
	case !chosen:
		item.Status, current, present = "available", latest, true
	case !choice.Enabled:
		item.Status = "disabled"
	case choice.Revoked:
		item.Status = "revoked"
	case !present:
		item.Status = "missing"
	}
	if item.PluginOffer, item.HasSettings = current.offer, len(current.Manifest.Settings) > 0; !present {
		item.PluginOffer = bundles.OfferOf(plugin.Plugin{Manifest: plugin.Manifest{ID: id, Version: choice.Version}})
	}
	if offered && (!present || !current.onOffer || compareVersions(latest, current) > 0) {
		item.Update = &latest.offer
	}
	return item, nil
}

// List returns the plugins that the site has, or can have.
func (s *Service) List(ctx context.Context, who contracts.Actor) (items []PluginItem, _ error) {
	if err := s.Require(who, contracts.PluginsManage); err != nil {
		return nil, err
	}
	all, err := s.shopOf(ctx, who.SiteID)
	for _, id := range contracts.Distinct(slices.AppendSeq(slices.Collect(maps.Keys(all.editions)), maps.Keys(all.chosen))) {
		if item, absent := all.item(id); absent == nil {
			items = append(items, item)
		}
	}
	return items, err
}

// Get returns one.
func (s *Service) Get(ctx context.Context, who contracts.Actor, id string) (PluginItem, error) {
	if err := s.Require(who, contracts.PluginsManage); err != nil {
		return PluginItem{}, err
	}
	all, err := s.shopOf(ctx, who.SiteID)
	item, absent := all.item(id)
	return item, cmp.Or(err, absent)
}

// load makes an edition ready to be called, whether or not the site has it enabled.
func (s *Service) load(ctx context.Context, siteID string, e edition) (*pluginrun.Running, error) {
	choice := contracts.SitePlugin{SiteID: siteID, PluginID: e.Manifest.ID, BundleID: e.bundleID}
	site, unnamed := s.Choices.With(ctx, siteID, nil)
	settings, unset := s.Settings.All(ctx, siteID)
	definition, _, err := s.Runner.Definition(ctx, choice)
	site.Describe(settings)
	return s.Runner.Load(site, choice, definition), cmp.Or(unnamed, unset, err)
}
