package pluginbundle

import (
	"cmp"
	"context"
	"encoding/json"
	"regexp"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/packages/jsbox"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
)

// maxHandlers is well past what pluginhost.Check allows, and only bounds the work before it.
const maxHandlers = 500

var quoted = regexp.MustCompile(`"([^"]+)"|the hook (\S+)`)

// options is a hook's or a route's.
type options struct {
	Name         string             `json:"name"`
	Timeout      float64            `json:"timeout"`
	Priority     float64            `json:"priority"`
	Dependencies []string           `json:"dependencies"`
	ErrorPolicy  plugin.ErrorPolicy `json:"errorPolicy"`
	Methods      []string           `json:"methods"`
	Public       bool               `json:"public"`
	Permission   string             `json:"permission"`
	PerMinute    int                `json:"perMinute"`
	CacheControl string             `json:"cacheControl"`
	Input        json.RawMessage    `json:"input"`
}

// define adds the hooks and routes that the entry exports, and checks the whole.
func (b *bundle) define(ctx context.Context, pool *jsbox.Pool, code jsbox.Code, d declaration, p *plugin.Plugin) error {
	exports, err := b.evaluate(ctx, pool.Exports, code)
	if exports == nil {
		return err
	}
	for _, o := range b.merge(gjson.GetBytes(exports, "hooks"), code.Entry, d.Hooks, d.file) {
		if !pluginhost.IsHook(o.Name) {
			b.add(ruleUnknownHook, code.Entry, b.lineOf(code.Entry, o.Name), "Pilcrow has no hook %.80q, so that part of the plugin never runs.", o.Name)
			continue
		}
		p.Hooks = append(p.Hooks, plugin.Hook{
			Name: o.Name, Priority: int(min(max(o.Priority, -1e9), 1e9)), After: o.Dependencies, OnError: o.ErrorPolicy,
			Timeout: cmp.Or(jsbox.Milliseconds(o.Timeout, plugin.MaxTimeout), plugin.DefaultTimeout),
		})
	}
	for _, o := range b.merge(gjson.GetBytes(exports, "routes"), code.Entry, d.Routes, d.file) {
		p.Routes = append(p.Routes, b.route(o, code.Entry))
	}
	if err := pluginhost.Check(*p); err != nil {
		for fault := range strings.Lines(err.Error()) {
			b.addFault(strings.TrimSpace(fault), d.file, code.Entry)
		}
	}
	return nil
}

// merge lays what the manifest says of each handler over what the module does.
func (b *bundle) merge(exported gjson.Result, entry string, declared []json.RawMessage, manifest string) (all []options) {
	byName := map[string]json.RawMessage{}
	for _, text := range declared {
		byName[gjson.GetBytes(text, "name").Str] = text
	}
	exported.ForEach(func(_, handler gjson.Result) bool {
		o, name := options{Priority: plugin.DefaultPriority}, handler.Get("name").Str
		b.decode(entry, name, []byte(handler.Raw), &o)
		if text, found := byName[name]; found && name != "" {
			b.decode(manifest, name, text, &o)
		}
		all = append(all, o)
		return len(all) < maxHandlers && !b.blocked()
	})
	return all
}

func (b *bundle) route(o options, entry string) plugin.Route {
	route := plugin.Route{
		Name: o.Name, Public: o.Public, Permission: o.Permission, PerMinute: o.PerMinute, CacheControl: o.CacheControl,
		Timeout: jsbox.Milliseconds(o.Timeout, plugin.MaxTimeout),
	}
	for _, method := range o.Methods {
		route.Methods = append(route.Methods, strings.ToUpper(method))
	}
	if string(o.Input) != "null" {
		route.Input = o.Input
	}
	return route
}

// addFault points at what a line of pluginhost.Check names: in the manifest, or failing that in the entry.
func (b *bundle) addFault(fault, manifest, entry string) {
	if len(b.findings[ruleManifest]) == maxPerRule || fault == "" {
		return
	}
	file, line := manifest, 0
	if named := quoted.FindStringSubmatch(fault); named != nil {
		name := named[1] + named[2]
		if strings.Contains(fault, "$ref") {
			name = "$ref"
		}
		if line = b.lineOf(manifest, name); line == 0 && b.lineOf(entry, name) > 0 {
			file, line = entry, b.lineOf(entry, name)
		}
	}
	b.add(ruleManifest, file, line, "%s%s.", strings.ToUpper(fault[:1]), fault[1:])
}
