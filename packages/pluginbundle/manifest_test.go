package pluginbundle_test

import (
	"encoding/json"
	"fmt"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const npmPackage = `{"name": "@acme/plugin-x", "version": "1.0.0", "exports": {".": {"types": "./index.d.ts", "import": "./index.js"}, "./sandbox": "./sandbox.js"}}`

func TestAWholeDefinition(t *testing.T) {
	review := read(t, plain(files{
		"manifest.json": manifestWith(
			`"name": "Demo", "capabilities": ["read:content", "content:read", "network:fetch"], "allowedHosts": ["api.example"], "dependencies": {"other": "^1"}`,
			`"storage": {"notes": {"indexes": ["a", ["a", "b"]], "uniqueIndexes": ["c"]}}`,
			`"hooks": ["cron", {"name": "content:beforeSave", "priority": 0}, "content:afterSave"], "routes": ["admin", {"name": "a/b", "public": true}]`,
			`"admin": {"pages": [{"path": "stats", "label": "Stats"}], "widgets": [{"id": "w", "size": "half"}], "panels": [{"id": "p", "title": "P", "collections": ["posts"]}]`,
			`"settingsSchema": {"z": {"type": "number", "label": "Z", "default": 3, "min": 1}, "a": {"type": "secret"}}}`),
		"backend.js": `const handler = await Promise.resolve(() => {});
			export default { hooks: { cron: handler, "content:beforeSave": { handler, priority: 5, timeout: 9e9, dependencies: ["other"], errorPolicy: "abort" },
			"page:fragments": handler, "event:other:done": handler }, routes: { admin: { handler, input: { safeParse() {} } },
			"a/b": { handler, methods: ["get"], perMinute: 5, timeout: 250, cacheControl: "no-store", input: { type: "object" } } } }`,
	}).tar())
	expect(t, review, "caution, unknown-hook backend.js:3")
	want := plugin.Plugin{
		Manifest: plugin.Manifest{
			ID: "demo", Version: "1.0.0", Name: "Demo", Capabilities: []plugin.Capability{plugin.ContentRead, plugin.NetworkRequest},
			AllowedHosts: []string{"api.example"}, Dependencies: map[string]string{"other": "^1"},
			Storage:  map[string]plugin.Indexes{"notes": {Indexes: []plugin.Index{{"a"}, {"a", "b"}}, Unique: []plugin.Index{{"c"}}}},
			Settings: []plugin.Setting{{Key: "z", Type: "number", Label: "Z", Default: json.Number("3"), Min: new(1.0)}, {Key: "a", Type: "secret", Label: "a"}},
			Pages:    []plugin.View{{ID: "/stats", Title: "Stats"}}, Widgets: []plugin.View{{ID: "w", Title: "w", Size: "half"}},
			Panels: []plugin.View{{ID: "p", Title: "P", Collections: []string{"posts"}}},
		},
		Hooks: []plugin.Hook{
			{Name: "cron", Priority: 100, Timeout: plugin.DefaultTimeout},
			{Name: "content:beforeSave", Timeout: plugin.MaxTimeout, After: []string{"other"}, OnError: plugin.Abort},
			{Name: "event:other:done", Priority: 100, Timeout: plugin.DefaultTimeout},
		},
		Routes: []plugin.Route{
			{Name: "admin"},
			{Name: "a/b", Methods: []string{"GET"}, Public: true, PerMinute: 5, Timeout: 250 * time.Millisecond, CacheControl: "no-store", Input: []byte(`{"type":"object"}`)},
		},
	}
	if diff := cmp.Diff(want, review.Plugin); diff != "" {
		t.Error(diff)
	}
}

func TestAccess(t *testing.T) {
	const sweeping = "caution, sweeping-capability manifest.json:3"
	for _, c := range []struct{ first, second, access, review string }{
		{`"capabilities": ["network:request"]`, `"allowedHosts": ["a.example", "*"]`, "[network:request network:request:unrestricted] []", sweeping},
		{`"capabilities": []`, `"allowedHosts": ["*"]`, "[] []", "scanned"},
		{`"name": "x"`, `"capabilities": ["read:users"]`, "[users:read] []", sweeping},
		{`"name": "x"`, `"capabilities": ["email:intercept"]`, "[hooks.email-events:register] []", sweeping},
		{`"name": "x"`, `"declaredAccess": {"email": {"transport": {}}}`, "[hooks.email-transport:register] []", sweeping},
		{`"name": "x"`, `"declaredAccess": {"network": {"request": {}}}`, "[network:request network:request:unrestricted] []", sweeping},
		{`"name": "x"`, `"declaredAccess": {"network": {"request": {"allowedHosts": []}}}`, "[network:request] []", "scanned"},
		{`"capabilities": ["users:read", "hooks.delivery-filter:register"], "allowedHosts": ["a.example"]`,
			`"declaredAccess": {"content": {"write": {}}, "network": {"request": {"allowedHosts": ["b.example"]}}}`,
			"[hooks.delivery-filter:register content:write network:request] [b.example]", "scanned"},
	} {
		review := read(t, plain(files{"manifest.json": manifestWith(c.first, c.second)}).tar())
		if expect(t, review, c.review); fmt.Sprint(review.Plugin.Manifest.Capabilities, review.Plugin.Manifest.AllowedHosts) != c.access {
			t.Errorf("%s: got %+v", c.second, review.Plugin.Manifest)
		}
	}
}

func TestAFaultOfTheManifestPointsIntoIt(t *testing.T) {
	for _, field := range []string{
		`"capabilities": ["content:publish"]`, `"capabilities": "content:read"`, `"declaredAccess": {"schema": {"read": {}}}`, `"allowedHosts": ["https://a.example"]`,
		`"storage": {"notes": {"indexes": ["a b"]}}`, `"dependencies": {"other": "newest"}`, `"settingsSchema": []`, `"settingsSchema": {"size": {"type": "colour"}}`,
		`"settingsSchema": {"size": {"type": "number", "min": "1"}}`, `"admin": {"widgets": [{"id": "chart", "route": "none"}]}`, `"routes": [{"name": "admin", "public": "yes"}]`,
	} {
		t.Run(field, func(t *testing.T) {
			expect(t, read(t, plain(files{"manifest.json": manifestWith(`"name": "x"`, field)}).tar()), "rejected, manifest manifest.json:3")
		})
	}
}

func TestAFaultOfTheCodePointsIntoIt(t *testing.T) {
	for source, want := range map[string]string{
		"\nthrow new Error('no')":                                                    "load backend.js:2",
		"import './lib.js'":                                                          "load lib.js:2",
		"import { missing } from 'emdash'":                                           "load backend.js:1",
		"export const hooks = {}":                                                    "load backend.js:1",
		"export default { hooks: { cron: {} } }":                                     "load backend.js:1",
		"await new Promise(() => {})":                                                "load backend.js:1",
		"for (;;);":                                                                  "load backend.js:1",
		"const all = []; for (;;) all.push(new Uint8Array(1e7))":                     "load backend.js:1",
		"export default { hooks: {\n'email:afterSend'() {} } }":                      "manifest backend.js:2",
		"export default { routes: {\n'a b'() {} } }":                                 "manifest backend.js:2",
		"export default { routes: { a: { handler() {},\ninput: { $ref: '#' } } } }":  "manifest backend.js:2",
		"export default { routes: { a: { handler() {}, permission: '\\u0000' } } } ": "load backend.js:1",
	} {
		t.Run(source, func(t *testing.T) {
			t.Parallel()
			expect(t, read(t, plain(files{"backend.js": source, "lib.js": "\nnull.a"}).tar()), "rejected, "+want)
		})
	}
}

func TestEachWayThatAPackageSaysWhoItIs(t *testing.T) {
	const descriptor = `{ id: "demo", version: "1.0.0", capabilities: ["read:users"], adminPages: [{ path: "/", label: "Home" }] }`
	const declared = `"capabilities": ["read:users"], "admin": {"pages": [{"path": "/", "label": "Home"}]}`
	for _, c := range []struct{ file, content string }{
		{"dist/manifest.json", manifestWith(declared)},
		{"emdash-plugin.jsonc", `{"slug": "demo", // the version is the package's` + "\n" + declared + `, /* so */ }`},
		{"index.js", "\nexport default Object.freeze(" + descriptor + ")"},
		{"index.js", "export const a = (x) => x.y;\nexport function demoPlugin(options = {}) { return " + descriptor + " }"},
	} {
		review := read(t, gzipped(files{"package/package.json": npmPackage, "package/sandbox.js": plainBackend, "package/" + c.file: c.content}.tar()))
		expect(t, review, "caution, sweeping-capability "+c.file+":2")
		if m := review.Plugin.Manifest; m.ID != "demo" || m.Version != "1.0.0" || len(m.Pages) != 1 || review.Code.Entry != "sandbox.js" || len(review.Code.Modules) != 1 {
			t.Errorf("%s: got %+v", c.file, review)
		}
	}
	expect(t, read(t, files{"package.json": npmPackage, "sandbox.js": plainBackend, "index.js": "export const a = 1"}.tar()), "rejected, load index.js:1")
	expect(t, read(t, files{"package.json": npmPackage, "dist/manifest.json": plainManifest}.tar()), "rejected, import package.json:1")
}
