package pluginhost_test

import (
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
)

func TestCheckNamesEachFault(t *testing.T) {
	hook := plugin.AfterSave.Handle(func(*plugin.Context, plugin.EntryEvent) error { return nil })
	for cause, spoil := range map[string]func(*plugin.Plugin){
		`the id "Shop"`:                func(p *plugin.Plugin) { p.Manifest.ID = "Shop" },
		`the version "1"`:              func(p *plugin.Plugin) { p.Manifest.Version = "1" },
		`the capability "root"`:        func(p *plugin.Plugin) { p.Manifest.Capabilities = []plugin.Capability{"root"} },
		`the allowed host "https://a"`: func(p *plugin.Plugin) { p.Manifest.AllowedHosts = []string{"https://a"} },
		`the dependency "base"`:        func(p *plugin.Plugin) { p.Manifest.Dependencies = map[string]string{"base": "recent"} },
		`collection ":kv"`:             func(p *plugin.Plugin) { p.Manifest.Storage = map[string]plugin.Indexes{":kv": {}} },
		"must name 1 to 4 fields": func(p *plugin.Plugin) {
			p.Manifest.Storage = map[string]plugin.Indexes{"a": {Unique: []plugin.Index{{"a,b"}}}}
		},
		`"n" must be a number`: func(p *plugin.Plugin) {
			p.Manifest.Settings = []plugin.Setting{{Key: "n", Type: "number", Default: "1"}}
		},
		"cannot have a default": func(p *plugin.Plugin) {
			p.Manifest.Settings = []plugin.Setting{{Key: "k", Type: "secret", Default: "1"}}
		},
		`"content:onSave" is unknown`: func(p *plugin.Plugin) { p.Hooks = []plugin.Hook{{Name: "content:onSave"}} },
		"is handled twice":            func(p *plugin.Plugin) { p.Hooks = []plugin.Hook{hook, hook} },
		"at most 30s":                 func(p *plugin.Plugin) { p.Hooks = []plugin.Hook{hook.WithTimeout(time.Minute)} },
		"hooks.email-events:register": func(p *plugin.Plugin) { p.Hooks = []plugin.Hook{{Name: plugin.AfterEmail.Name}} },
		"hooks.delivery-filter":       func(p *plugin.Plugin) { p.Hooks = []plugin.Hook{{Name: plugin.FilterDelivery.Name}} },
		`the route "../up"`:           func(p *plugin.Plugin) { p.Routes = []plugin.Route{{Name: "../up"}} },
		`"a" is handled twice`:        func(p *plugin.Plugin) { p.Routes = []plugin.Route{{Name: "a"}, {Name: "a", Methods: []string{"GET"}}} },
		"one short line":              func(p *plugin.Plugin) { p.Routes = []plugin.Route{{Name: "a", CacheControl: "a\r\nb: c"}} },
		"is no JSON Schema":           func(p *plugin.Plugin) { p.Routes = []plugin.Route{{Name: "a", Input: []byte(`{"type":7}`)}} },
		"cannot have a $ref": func(p *plugin.Plugin) {
			p.Routes = []plugin.Route{{Name: "a", Input: []byte(`{"allOf":[{"$REF" : "#"}]}`)}}
		},
		`needs a route "admin"`: func(p *plugin.Plugin) { p.Manifest.Pages = []plugin.View{{ID: "/a"}} },
		"at most 100":           func(p *plugin.Plugin) { p.Routes = make([]plugin.Route, 101) },
	} {
		p := plugin.Plugin{Manifest: plugin.Manifest{ID: "shop", Version: "1.0.0"}}
		if err := pluginhost.Check(p); err != nil {
			t.Fatal(err)
		}
		spoil(&p)
		if err := pluginhost.Check(p); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestMayReach(t *testing.T) {
	m := plugin.Manifest{Capabilities: []plugin.Capability{plugin.NetworkRequest}, AllowedHosts: []string{"API.one.example", "*.two.example"}}
	for host, want := range map[string]bool{
		"api.one.example": true, "api.one.example.": true, "two.example": true, "a.b.two.example": true,
		"one.example": false, "x.api.one.example": false, "nottwo.example": false, "two.example.three.example": false, "": false,
	} {
		if pluginhost.MayReach(m, host) != want {
			t.Errorf("%q: want %v", host, want)
		}
	}
	if m.Capabilities = nil; pluginhost.MayReach(m, "two.example") {
		t.Error("a host is enough without the capability")
	}
}
