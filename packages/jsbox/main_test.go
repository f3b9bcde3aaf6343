package jsbox

import (
	"context"
	"encoding/json"
	"log/slog"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/plugintest"
)

func TestMain(m *testing.M) {
	ServeIfChild()
	probeIfAsked()
	os.Exit(m.Run())
}

func newPool(t testing.TB, options Options) *Pool {
	pool := NewPool(options)
	t.Cleanup(func() { _ = pool.Close() })
	return pool
}

func loading(source string) func(context.Context) (Code, error) {
	return func(context.Context) (Code, error) {
		return Code{Entry: "backend.js", Modules: map[string]string{"backend.js": source}}, nil
	}
}

func manifest(capabilities ...plugin.Capability) plugin.Manifest {
	return plugin.Manifest{
		ID: "test", Version: "1.0.0", Capabilities: capabilities, AllowedHosts: []string{"api.example"},
		Storage:  map[string]plugin.Indexes{"notes": {Indexes: []plugin.Index{{"rank"}}}},
		Settings: []plugin.Setting{{Key: "greeting", Type: plugin.StringSetting, Default: "hello"}},
	}
}

// routeSite has a route "run" with a body, in which ctx and call are its arguments.
func routeSite(t *testing.T, pool *Pool, body string, capabilities ...plugin.Capability) *plugintest.Site {
	definition := plugin.Plugin{Manifest: manifest(capabilities...), Routes: []plugin.Route{{Name: "run"}}, Hooks: []plugin.Hook{{Name: "cron"}, {Name: "job"}}}
	return plugintest.New(t, pool.Bind(definition, body, loading(`import { PluginRouteError } from "emdash";
		const note = (event, ctx) => ctx.kv.set(event.name, event.data);
		export default { hooks: { cron: note, job: note }, routes: { run: async (call, ctx) => {`+body+`} } }`)))
}

func expectJSON(t *testing.T, site *plugintest.Site, want string) {
	t.Helper()
	got, err := plugintest.Call[json.RawMessage](site, "POST run", map[string]int{"n": 1})
	if err != nil || string(got) != want {
		t.Errorf("got %s, %v\nwant %s", got, err, want)
	}
}

// bare calls a plugin's one hook with a Context of the test's own, whose KV is all that it has.
type bare struct {
	hook plugin.Hook
	site string
	kv   plugin.KV
}

func newBare(pool *Pool, site, id, handler string) bare {
	definition := plugin.Plugin{Manifest: plugin.Manifest{ID: id}, Hooks: []plugin.Hook{{Name: "job"}}}
	source := `let state = 0; const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms)); export default { hooks: { job: ` + handler + ` } }`
	return bare{hook: pool.Bind(definition, handler, loading(source)).Hooks[0], site: site}
}

func (b bare) within(timeout time.Duration, event string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	return b.under(ctx, event)
}

func (b bare) under(ctx context.Context, event string) (string, error) {
	result, err := b.hook.Run(&plugin.Context{Context: ctx, Site: plugin.Site{ID: b.site}, KV: b.kv, Log: slog.New(slog.DiscardHandler)}, []byte(event))
	return string(result), err
}

func (b bare) expect(t *testing.T, event, want string) {
	t.Helper()
	if got, err := b.within(time.Minute, event); got != want || err != nil {
		t.Errorf("%s: got %s, %v; want %s", event, got, err, want)
	}
}

// gate is a KV whose Get says that it has been reached, and then waits.
type gate struct {
	plugin.KV
	reached, open chan struct{}
}

func newGate() gate { return gate{reached: make(chan struct{}, 64), open: make(chan struct{})} }

func (g gate) Get(string, any) (bool, error) {
	g.reached <- struct{}{}
	<-g.open
	return false, nil
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("never happened: " + what)
		}
	}
}

func mentions(err error, text string) bool { return err != nil && strings.Contains(err.Error(), text) }
