// Package pluginhost is the rules by which any plugin runs, in the server and in plugintest alike:
// what a definition may say, what a Context allows, and what becomes of a call that fails.
package pluginhost

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/Masterminds/semver/v3"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const (
	maxDeclared    = 100 // of each thing that a definition lists
	maxIndexes     = 16
	maxIndexFields = 4
	maxLabelBytes  = 2000
)

// shape counts bytes apart from its pattern, since counted repeats would cost every process milliseconds as it starts.
type shape struct {
	pattern  *regexp.Regexp
	maxBytes int
}

func (s shape) MatchString(text string) bool {
	return len(text) <= s.maxBytes && s.pattern.MatchString(text)
}

var (
	validID    = shape{regexp.MustCompile(`^[a-z][a-z0-9_-]*$`), 64}
	validName  = shape{regexp.MustCompile(`^[A-Za-z_][\w.-]*$`), 64}
	validRoute = shape{regexp.MustCompile(`^\w[\w.-]*(/\w[\w.-]*)*$`), 256}
	validHost  = shape{regexp.MustCompile(`^(\*\.)?[A-Za-z0-9]([A-Za-z0-9.-]*[A-Za-z0-9])?$`), 255}
)

type faults []error

func (f *faults) unless(holds bool, format string, args ...any) {
	if !holds {
		*f = append(*f, fmt.Errorf(format, args...))
	}
}

// Check names everything that is wrong with a definition, a line for each. It calls no handler.
func Check(p plugin.Plugin) error {
	var f faults
	m := p.Manifest
	if max(len(p.Hooks), len(p.Routes), len(m.AllowedHosts), len(m.Storage), len(m.Settings), len(m.Dependencies), len(m.Capabilities), len(m.Pages)+len(m.Widgets)+len(m.Panels)) > maxDeclared {
		return fmt.Errorf("a plugin has at most %d each of hooks, routes, hosts, storage collections, settings, dependencies and views", maxDeclared)
	}
	f.checkIdentity(m)
	f.checkStorage(m)
	f.checkSettings(m)
	f.checkHooks(p)
	f.checkRoutes(p)
	f.checkViews(p)
	for _, flag := range p.Flags {
		f.unless(validID.MatchString(flag.Name), "the flag %.80q must be named with lower-case letters, digits and -", flag.Name)
	}
	return errors.Join(f...)
}

func (f *faults) checkIdentity(m plugin.Manifest) {
	f.unless(validID.MatchString(m.ID), "the id %.80q must start with a lower-case letter, and have up to 64 of those, digits, _ and -", m.ID)
	_, err := semver.StrictNewVersion(m.Version)
	f.unless(err == nil && len(m.Version) <= 64, "the version %.80q must be like 1.2.0", m.Version)
	f.unless(len(m.Name)+len(m.Description) <= maxLabelBytes, "the name and the description must be at most %d bytes", maxLabelBytes)
	for _, capability := range m.Capabilities {
		f.unless(slices.Contains(plugin.Capabilities(), capability), "the capability %.80q is unknown", capability)
	}
	for _, host := range m.AllowedHosts {
		f.unless(validHost.MatchString(host), "the allowed host %.80q must be like api.example.com or *.example.com", host)
	}
	for _, id := range slices.Sorted(maps.Keys(m.Dependencies)) {
		_, err := semver.NewConstraint(m.Dependencies[id])
		f.unless(validID.MatchString(id) && id != m.ID && err == nil, "the dependency %.80q must be another plugin's id, with a range such as ^1.2", id)
	}
}

func (f *faults) checkStorage(m plugin.Manifest) {
	for _, name := range slices.Sorted(maps.Keys(m.Storage)) {
		indexes := slices.Concat(m.Storage[name].Indexes, m.Storage[name].Unique)
		f.unless(validName.MatchString(name), "the storage collection %.80q must be named with up to 64 letters, digits, _, . and -", name)
		f.unless(len(indexes) <= maxIndexes, "the storage collection %.80q has more than %d indexes", name, maxIndexes)
		for _, index := range indexes {
			named := !slices.ContainsFunc(index, func(field string) bool { return !validName.MatchString(field) })
			f.unless(named && len(index) > 0 && len(index) <= maxIndexFields, "the index %.80q of %.80q must name 1 to %d fields", index, name, maxIndexFields)
		}
	}
}

func (f *faults) checkSettings(m plugin.Manifest) {
	types := []plugin.SettingType{
		plugin.StringSetting, plugin.NumberSetting, plugin.BooleanSetting, plugin.SelectSetting, plugin.SecretSetting, plugin.URLSetting, plugin.EmailSetting,
	}
	seen := map[string]bool{}
	for _, setting := range m.Settings {
		f.unless(validName.MatchString(setting.Key) && !seen[setting.Key], "the setting %.80q must have a key of its own, of up to 64 letters, digits, _, . and -", setting.Key)
		f.unless(slices.Contains(types, setting.Type), "the setting %.80q has the type %.80q; there are %v", setting.Key, setting.Type, types)
		value, err := plugin.Encode(setting.Default)
		err = cmp.Or(err, CheckSetting(setting, value))
		f.unless(err == nil, "the default of the setting %.80q %v", setting.Key, err)
		f.unless(setting.Type != plugin.SecretSetting || setting.Default == nil || setting.Default == "", "the secret %.80q cannot have a default", setting.Key)
		seen[setting.Key] = true
	}
}

func (f *faults) checkHooks(p plugin.Plugin) {
	needs := map[string]plugin.Capability{
		plugin.BeforeEmail.Name: plugin.EmailEvents, plugin.AfterEmail.Name: plugin.EmailEvents,
		plugin.DeliverEmail.Name: plugin.EmailTransport, plugin.FilterDelivery.Name: plugin.DeliveryFilter,
	}
	seen := map[string]bool{}
	for _, hook := range p.Hooks {
		f.unless(IsHook(hook.Name), "the hook %.80q is unknown", hook.Name)
		f.unless(!seen[hook.Name], "the hook %.80q is handled twice", hook.Name)
		f.unless(needs[hook.Name] == "" || p.Manifest.Has(needs[hook.Name]), "the hook %s needs the capability %s", hook.Name, needs[hook.Name])
		f.unless(hook.Timeout >= 0 && hook.Timeout <= plugin.MaxTimeout, "the hook %.80q may take at most %s", hook.Name, plugin.MaxTimeout)
		f.unless(hook.OnError == "" || hook.OnError == plugin.Continue || hook.OnError == plugin.Abort, "the error policy of %.80q must be continue or abort", hook.Name)
		seen[hook.Name] = true
	}
}

// IsHook reports whether anything calls the hook of a name.
func IsHook(name string) bool {
	event, isEvent := strings.CutPrefix(name, "event:")
	id, event, _ := strings.Cut(event, ":")
	return slices.Contains(plugin.HookNames(), name) || isEvent && validID.MatchString(id) && validName.MatchString(event)
}

func (f *faults) checkRoutes(p plugin.Plugin) {
	for i, route := range p.Routes {
		f.unless(validRoute.MatchString(route.Name), "the route %.80q must be named with up to 256 letters, digits, _, . and -, and / between its parts", route.Name)
		for _, method := range route.Methods {
			f.unless(slices.Contains(Methods(), method), "the route %.80q takes %.20q; there are %v", route.Name, method, Methods())
		}
		f.unless(!slices.ContainsFunc(p.Routes[:i], func(earlier plugin.Route) bool {
			return earlier.Name == route.Name && slices.ContainsFunc(Methods(), func(method string) bool { return takes(earlier, method) && takes(route, method) })
		}), "the route %.80q is handled twice", route.Name)
		f.unless(route.Timeout >= 0 && route.Timeout <= plugin.MaxTimeout, "the route %.80q may take at most %s", route.Name, plugin.MaxTimeout)
		f.unless(route.PerMinute >= 0, "the rate of the route %.80q must not be negative", route.Name)
		f.unless(len(route.CacheControl) <= 200 && !strings.ContainsAny(route.CacheControl, "\r\n\x00"), "the Cache-Control of the route %.80q must be one short line", route.Name)
		_, err := resolve(route.Input)
		f.unless(err == nil, "the input of the route %.80q is no JSON Schema: %v", route.Name, err)
	}
}

func (f *faults) checkViews(p plugin.Plugin) {
	m := p.Manifest
	for i, view := range slices.Concat(m.Pages, m.Widgets, m.Panels) {
		if path, rooted := strings.CutPrefix(view.ID, "/"); i < len(m.Pages) {
			f.unless(rooted && (path == "" || validRoute.MatchString(path)), "the page %.80q must be a path such as /settings", view.ID)
		} else {
			f.unless(validRoute.MatchString(view.ID), "the widget or panel %.80q must be named with letters, digits, _, . and -", view.ID)
		}
		f.unless(len(view.Title) <= maxLabelBytes, "the title of %.80q is too long", view.ID)
		f.unless(slices.Contains([]string{"", "full", "half", "third"}, view.Size), "the size of %.80q must be full, half or third", view.ID)
		_, found := FindRoute(p, "POST", RouteOf(view))
		f.unless(found, "the view %.80q needs a route %.80q that takes POST", view.ID, RouteOf(view))
	}
}

// RouteOf names the route that fills a view.
func RouteOf(view plugin.View) string { return cmp.Or(view.Route, "admin") }

// Satisfies reports whether a version is in a range.
func Satisfies(version, wanted string) bool {
	constraint, badRange := semver.NewConstraint(wanted)
	parsed, badVersion := semver.NewVersion(version)
	return badRange == nil && badVersion == nil && constraint.Check(parsed)
}

// MayReach reports whether a manifest lets its plugin fetch from a host.
func MayReach(m plugin.Manifest, host string) bool {
	host = strings.ToLower(strings.TrimSuffix(host, "."))
	return m.Has(plugin.NetworkUnrestricted) || m.Has(plugin.NetworkRequest) && slices.ContainsFunc(m.AllowedHosts, func(allowed string) bool {
		domain, wild := strings.CutPrefix(strings.ToLower(allowed), "*.")
		return host == domain || wild && strings.HasSuffix(host, "."+domain)
	})
}
