package plugins_test

import (
	"strings"
	"sync"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

func scripted(t *testing.T, manifest, backend string) (*apitest.Server, apitest.Client) {
	s, admin := running(apitest.OnSQLite(t))
	s.Owner().Install(apitest.Bundle(`{"id":"script","version":"1.0.0"`+manifest+`}`, backend))
	admin.Enable("script")
	return s, admin
}

func TestAJavaScriptFilterThatMissesItsMarkShowsNothing(t *testing.T) {
	s, admin := scripted(t, `,"capabilities":["hooks.delivery-filter:register"]`, `export default { hooks: { "delivery:filter": ({ entries: [e] }) => ({
		spread: [{ id: e.id, data: { ...e.data, body: undefined } }], misspelt: [{ id: e.id, withheld: true }], whole: [{ ...e, data: {} }], single: { id: e.id, withhold: true },
	})[e.slug] } }`)
	for slug, status := range map[string]int{"spread": 200, "misspelt": 503, "whole": 503, "single": 503} {
		reply := s.Anybody().Do("GET " + apitest.Public(admin.Publish("posts", `{"data":{"title":%q,"body":"zebra"}}`, slug)))
		if reply.Status != status || strings.Contains(reply.Body, "zebra") {
			t.Errorf("%s: %d %s", slug, reply.Status, reply.Body)
		}
	}
}

func TestConcurrentCallsOfARouteCannotCrowdOutAVeto(t *testing.T) {
	s, admin := scripted(t, "", `let open = false; export default {
		hooks: { "content:beforeSave": { timeout: 20000, handler: () => { open = true; throw new Error("No.") } } },
		routes: { wait: { public: true, handler: async (_, ctx) => {
			await ctx.kv.increment("waiting"); while (!open) await new Promise((go) => setTimeout(go, 20)) } } } }`)
	var calls sync.WaitGroup
	for range 20 {
		calls.Go(func() { s.Anybody().Do("GET /api/plugins/script/wait") })
	}
	s.Eventually("routes fill their part of the sandbox", func() bool { return strings.Contains(s.Rows("_pilcrow_plugin_records"), "value:12") })
	admin.Do("POST /api/content/posts", `{"data":{}}`).Refused(400, "PLUGIN_REFUSED")
	calls.Wait()
}

func TestAHookIsCalledAgainWhenARouteHasItsSandboxKilled(t *testing.T) {
	s, admin := scripted(t, "", `export default {
		hooks: { "content:beforeSave": { timeout: 30000, handler: async (_, ctx) => {
			if ((await ctx.kv.increment("calls")) === 1) await new Promise((go) => setTimeout(go, 29000)); return { title: "Changed" } } } },
		routes: { spin: { public: true, timeout: 100, handler: () => { for (;;); } } } }`)
	var saving sync.WaitGroup
	saving.Go(func() {
		admin.Do("POST /api/content/posts", `{"data":{"body":"Kept"}}`).Has("item.data", `{"body":"Kept","title":"Changed"}`)
	})
	s.Eventually("the hook is under way", func() bool { return s.Rows("_pilcrow_plugin_records") != "" })
	s.Anybody().Do("GET /api/plugins/script/spin").Refused(503, "PLUGIN_FAILED")
	saving.Wait()
}

func TestJavaScriptRoutesImportJSONAndRefuseWithAResponse(t *testing.T) {
	_, admin := scripted(t, "", `import manifest from "./manifest.json" with { type: "json" }; export default { routes: {
		id: () => manifest.id, gone: () => { throw new Response("Gone.", { status: 404 }) }, raw: () => new Response("hi") } }`)
	apitest.Says(t, admin.OK("GET /api/plugins/script/id").Body, `"data":"script"`)
	apitest.Says(t, admin.Do("GET /api/plugins/script/gone").Refused(404, "ROUTE_ERROR").Error("message"), "Gone.")
	admin.Do("GET /api/plugins/script/raw").Refused(400, "ROUTE_ERROR")
	apitest.Says(t, admin.OK("GET /api/admin/plugins/script").Text("item.lastError"), "not a Response")
}
