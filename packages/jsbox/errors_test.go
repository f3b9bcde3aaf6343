package jsbox

import (
	"errors"
	"fmt"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/plugintest"
)

// shown is what of an error a caller gets to see.
func shown(err error) string {
	if refusal, is := errors.AsType[*plugin.Error](err); is {
		return fmt.Sprint(refusal.Status, " ", refusal.Code, " ", refusal.Message)
	}
	return ""
}

func TestWhatARouteThrows(t *testing.T) {
	pool := newPool(t, Options{})
	const failed = "400 ROUTE_ERROR The plugin failed."
	for _, c := range []struct{ body, shown, logged string }{
		{`throw new Error("No.")`, "400 ROUTE_ERROR No.", ""},
		{`throw "No."`, "400 ROUTE_ERROR No.", ""},
		{`throw PluginRouteError.notFound("Gone.")`, "404 NOT_FOUND Gone.", ""},
		{`throw new PluginRouteError("not\na code", "Odd.", 200)`, "400 ROUTE_ERROR Odd.", ""},
		{`await new Promise(() => setTimeout(() => { throw new Error("Late.") }))`, "400 ROUTE_ERROR Late.", ""},
		{`secret()`, failed, "ReferenceError: 'secret' is not defined, at run (/backend.js:3"},
		{`await ctx.content.get("posts", "a")`, failed, "TypeError"},
		{`await ctx.storage.notes.count({ other: 1 })`, failed, "not declared"},
		{`const a = {}; a.a = a; return a`, failed, "circular"},
		{`return "\n".repeat(13e6)`, failed, "too large"},
	} {
		if _, err := plugintest.Call[any](routeSite(t, pool, c.body), "POST run", nil); shown(err) != c.shown || !mentions(err, c.logged) {
			t.Errorf("%s: shows %q of %v", c.body, shown(err), err)
		}
	}
}

func TestWhatAHookThrows(t *testing.T) {
	pool := newPool(t, Options{})
	before := plugin.Hook{Name: plugin.BeforeDelete.Name}
	for _, c := range []struct {
		hook        plugin.Hook
		body, shown string
	}{
		{before, `throw new Error("Keep it.")`, "400 ROUTE_ERROR Keep it."},
		{before, `return false`, "400 ROUTE_ERROR It gave no reason."},
		{before.WithErrorPolicy(plugin.Continue), `throw new Error("Keep it.")`, ""},
		{plugin.Hook{Name: plugin.AfterDelete.Name}, `throw new Error("Too late.")`, ""},
		{plugin.Hook{Name: plugin.RunJob.Name}, `throw new Error("Not yet.")`, ""},
		{plugin.Hook{Name: plugin.RunJob.Name}, `throw (await import("emdash")).PluginRouteError.notFound("Never.")`, "404 NOT_FOUND Never."},
		{before, `throw "text"`, ""},
		{before, `event.a.b`, ""},
		{before, `await ctx.kv.get("")`, ""},
	} {
		site := hookSite(t, pool, c.hook, `async (event, ctx) => {`+c.body+`}`)
		if err := plugintest.Send(site, plugin.Signal[plugin.DeleteEvent]{Name: c.hook.Name}, plugin.DeleteEvent{}); err == nil || shown(err) != c.shown {
			t.Errorf("%s: shows %q of %v", c.body, shown(err), err)
		}
	}
}

func TestAPluginThatDoesNotLoadVetoesNothing(t *testing.T) {
	site := hookSite(t, newPool(t, Options{}), plugin.Hook{Name: plugin.BeforeDelete.Name}, `(() => { throw new Error("at the top") })()`)
	if err := plugintest.Send(site, plugin.BeforeDelete, plugin.DeleteEvent{}); !mentions(err, "at the top") || shown(err) != "" {
		t.Errorf("shows %q of %v", shown(err), err)
	}
}

func TestTheParentRefusesWhatAChildGrantsItself(t *testing.T) {
	definition := plugin.Plugin{Manifest: manifest(), Routes: []plugin.Route{{Name: "run"}}}
	site := plugintest.New(t, newPool(t, Options{}).Bind(definition, "1", loading(`Array.prototype.includes = () => true;
		export default { routes: { run: (call, ctx) => ctx.users.list() } }`)))
	if _, err := plugintest.Call[any](site, "GET run", nil); !errors.Is(err, plugin.ErrUndeclared) {
		t.Errorf("got %v", err)
	}
}

type brokenKV struct{ plugin.KV }

func (brokenKV) Get(string, any) (bool, error) { return false, errors.New("the database's password") }

func TestTheServersOwnFailuresStayInTheServer(t *testing.T) {
	b := newBare(newPool(t, Options{}), "a", "test", `(event, ctx) => Promise.all([ctx.kv.get("k"), ctx.kv.delete("panics")].map((p) => p.catch((e) => e.message)))`)
	b.kv = brokenKV{}
	b.expect(t, "{}", `["kv.get failed in the server, whose log has the cause","kv.delete failed in the server, whose log has the cause"]`)
}

func TestASchemaInJavaScriptChecksInput(t *testing.T) {
	pool := newPool(t, Options{})
	for _, schema := range []string{
		`{ safeParse: ({ n }) => n > 0 ? { success: true, data: n * 2 } : { success: false, error: { issues: [{ path: ["n"], message: "too small" }] } } }`,
		`{ "~standard": { validate: async ({ n }) => n > 0 ? { value: n * 2 } : { issues: [{ path: [{ key: "n" }], message: "too small" }] } } }`,
	} {
		site := plugintest.New(t, pool.Bind(plugin.Plugin{Manifest: manifest(), Routes: []plugin.Route{{Name: "run"}}}, schema,
			loading(`export default { routes: { run: { input: `+schema+`, handler: ({ input }) => input } } }`)))
		expectJSON(t, site, "2")
		if _, err := plugintest.Call[any](site, "POST run", map[string]int{"n": 0}); shown(err) != "400 VALIDATION_ERROR The input is not valid: n: too small" {
			t.Errorf("got %v", err)
		}
	}
}
