package jsbox

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/plugintest"
)

func internet() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("/echo", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Seen", r.Method+" "+r.Header.Get("Content-Type")+" "+r.Header.Get("X-Key"))
		w.WriteHeader(http.StatusCreated)
		_, _ = io.Copy(w, r.Body)
	})
	mux.Handle("/moved", http.RedirectHandler("/echo", http.StatusFound))
	mux.HandleFunc("/slow", func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	mux.HandleFunc("/large", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, strings.Repeat("x", maxResponseBytes+1)) })
	return mux
}

func TestContextHasEmDashsShapes(t *testing.T) {
	pool := newPool(t, Options{})
	for name, c := range map[string]struct{ body, want string }{
		"identity": {`return [ctx.plugin, ctx.site, ctx.url("/a")]`, `[{"id":"test","version":"1.0.0"},{"name":"Test","url":"https://site.example","locale":"en"},"https://site.example/a"]`},
		"route": {`return [call.input, call.request, call.requestMeta, call.user.role, await ctx.reader()]`,
			`[{"n":1},{"body":"{\"n\":1}","headers":{"user-agent":"curl"},"method":"POST","url":"https://cms.example/api/plugins/test/run"},{"geo":null,"ip":"192.0.2.1","referer":null,"userAgent":"curl"},50,{"headers":{"user-agent":"curl"},"ip":"192.0.2.1"}]`},
		"kv": {`const { get, set, list, increment } = ctx.kv; await set("a:1", { x: "<é>" });
			return [await get("a:1"), await get("none"), await list("a:"), await increment("n"), await increment("n", 4), await ctx.kv.delete("n"), await ctx.kv.delete("n")]`,
			`[{"x":"<é>"},null,[{"key":"a:1","value":{"x":"<é>"}}],1,5,true,false]`},
		"unawaited writes keep their order": {`for (let i = 0; i < 100; i++) ctx.kv.set("k", i); return ctx.kv.get("k")`, `99`},
		"settings": {`const before = await ctx.settings.get("greeting"); await ctx.settings.set("greeting", "hi"); return [before, await ctx.settings.all(), await ctx.settings.get("none")]`,
			`["hello",{"greeting":"hi"},null]`},
		"storage": {`const n = ctx.storage.notes; await n.put("a", { rank: 1 }); await n.putMany([{ id: "b", data: { rank: 2 } }, { id: "c", data: { rank: 3 } }]);
			const first = await n.query({ orderBy: { rank: "desc" }, limit: 2 }), many = await n.getMany(["a", "z"]);
			return [first.items.map((i) => i.id), first.hasMore, await n.query({ orderBy: { rank: "desc" }, cursor: first.cursor }), many instanceof Map, [...many],
				await n.get("z"), await n.exists("a"), await n.count({ rank: { gt: 1 } }), await n.delete("a"), await n.deleteMany(["a", "b"])]`,
			`[["c","b"],true,{"items":[{"id":"a","data":{"rank":1}}],"hasMore":false},true,[["a",{"rank":1}]],null,true,2,true,1]`},
		"content": {`const made = await ctx.content.create("posts", { title: "A", seo: { noIndex: true } }, { locale: "fr" }), changed = await ctx.content.update("posts", made.id, { n: 2 });
			const drafts = await ctx.content.list("posts", { where: { status: "draft" }, orderBy: { createdAt: "desc" } });
			return [made.data, made.seo, made.locale, changed.data, drafts.items.length, drafts.hasMore, await ctx.content.delete("posts", made.id), await ctx.content.get("posts", made.id)]`,
			`[{"title":"A"},{"noIndex":true},"fr",{"n":2,"title":"A"},1,false,true,null]`},
		"taxonomies": {`const t = ctx.taxonomies; return [(await t.getAll())[0].name, (await t.getTerms("tag"))[0].data, (await t.getEntryTerms("posts", "p")).length, await t.getEntryTerms("posts", "p", { taxonomy: "other" })]`,
			`["tag",null,1,[]]`},
		"media": {`const up = await ctx.media.upload("a.png", "image/png", new Uint8Array([0, 255, 1]).buffer);
			return [Object.keys(up), (await ctx.media.get(up.mediaId)).size, (await ctx.media.list({ mimeType: "video/" })).items, await ctx.media.delete(up.mediaId)]`,
			`[["mediaId","storageKey","url"],3,[],true]`},
		"users": {`const page = await ctx.users.list({ limit: 1 }); return [page.items.length, page.nextCursor, (await ctx.users.getByEmail("admin@example.com")).id, await ctx.users.get("none")]`, `[1,"1","admin",null]`},
		"fetch": {`const { fetch } = ctx.http, r = await fetch(new URL("https://api.example/echo"), { method: "post", headers: { "X-Key": "k" }, body: new URLSearchParams({ a: "b c" }) });
			return [r instanceof Response, r.ok, r.status, r.statusText, r.headers.get("SEEN"), await r.clone().text(), (await r.bytes()).length]`,
			`[true,true,201,"Created","POST application/x-www-form-urlencoded;charset=UTF-8 k","a=b+c",5]`},
		"fetch of bytes": {`const r = await ctx.http.fetch("https://api.example/echo", { method: "PUT", body: new Uint8Array([0, 255]) }); return [...new Uint8Array(await r.arrayBuffer())]`, `[0,255]`},
		"redirects": {`const to = "https://api.example/moved", r = await ctx.http.fetch(to); return [r.url, r.redirected, (await ctx.http.fetch(to, { redirect: "manual" })).status]`,
			`["https://api.example/echo",true,302]`},
		"aborted fetch":   {`return ctx.http.fetch("https://api.example/slow", { signal: AbortSignal.timeout(10) }).catch((e) => e.name)`, `"TimeoutError"`},
		"large response":  {`return ctx.http.fetch("https://api.example/large").catch((e) => e.message)`, `"invalid: a response must be at most 8 MB"`},
		"undeclared host": {`return ctx.http.fetch("https://other.example/").catch((e) => e.message.includes("not declared"))`, `true`},
		"bad argument":    {`return ctx.kv.get(7).catch((e) => e.message)`, `"invalid: key must be a string"`},
		"large argument":  {`return ctx.kv.set("k", "x".repeat(13e6).replaceAll("x", "\n")).catch((e) => e.message.includes("24 MB"))`, `true`},
	} {
		t.Run(name, func(t *testing.T) {
			site := routeSite(t, pool, c.body, plugin.ContentWrite, plugin.MediaWrite, plugin.TaxonomiesRead, plugin.UsersRead, plugin.NetworkRequest)
			site.Internet, site.Users = internet(), append(site.Users, plugin.User{ID: "second"})
			site.Visitor.Header.Set("User-Agent", "curl")
			site.Entries = []plugin.Entry{{ID: "p", Type: "posts", Terms: map[string][]string{"tag": {"go"}}}}
			site.Taxonomies, site.Terms = []plugin.Taxonomy{{Name: "tag"}}, []plugin.Term{{Taxonomy: "tag", Slug: "go"}}
			expectJSON(t, site, c.want)
		})
	}
}

func TestContextShowsOnlyWhatIsDeclared(t *testing.T) {
	pool := newPool(t, Options{})
	const body = `return [Object.keys(ctx).sort().join(" "), Object.keys(ctx.content ?? {})]`
	expectJSON(t, routeSite(t, pool, body), `["cron events jobs kv log plugin reader settings site storage url",[]]`)
	expectJSON(t, routeSite(t, pool, body, plugin.ContentRead), `["content cron events jobs kv log plugin reader settings site storage url",["get","list"]]`)
}

func TestWorkForLaterMailAndEvents(t *testing.T) {
	site := routeSite(t, newPool(t, Options{}), `
		await ctx.cron.schedule("hourly", { schedule: "0 * * * *", data: { by: "cron" } });
		await ctx.cron.schedule("never", { schedule: "0 * * * *" });
		await ctx.cron.cancel("never");
		await ctx.jobs.enqueue("later", "first", { delayMs: 7200e3, key: "k" });
		await ctx.jobs.enqueue("later", "second", { delayMs: 7200e3, key: "k" });
		ctx.events.emit("done", { n: 1 });
		ctx.email.send({ to: "a@example.com", subject: "Hi", text: "Text" });
		return (await ctx.cron.list()).map((task) => [task.name, task.lastRunAt])`, plugin.EmailSend)
	expectJSON(t, site, `[["hourly",null]]`)
	for _, want := range []string{`[{"id":"hourly","data":{"by":"cron"}}]`, `[{"id":"hourly","data":{"by":"cron"}},{"id":"later","data":"second"}]`} {
		err := site.Advance(time.Hour)
		records, _ := site.Context().KV.List("")
		if got, _ := json.Marshal(records); string(got) != want || err != nil {
			t.Errorf("got %s, %v; want %s", got, err, want)
		}
	}
	if len(site.Sent) != 1 || site.Sent[0].Subject != "Hi" || len(site.Emitted) != 1 || string(site.Emitted[0].Data) != `{"n":1}` {
		t.Errorf("sent %v, emitted %v", site.Sent, site.Emitted)
	}
}

func hookSite(t testing.TB, pool *Pool, hook plugin.Hook, handler string) *plugintest.Site {
	source := fmt.Sprintf(`export default { hooks: { %q: { handler: %s } } }`, hook.Name, handler)
	return plugintest.New(t, pool.Bind(plugin.Plugin{Manifest: manifest(), Hooks: []plugin.Hook{hook}}, source, loading(source)))
}

func TestValuesThatAHookLeavesKeepTheirBytes(t *testing.T) {
	site := hookSite(t, newPool(t, Options{}), plugin.Hook{Name: plugin.BeforeSave.Name}, `({ content }) => { content.list.push(1); content.title = "B"; return content }`)
	saved, err := plugintest.Ask(site, plugin.BeforeSave, plugin.SaveEvent{Content: plugin.Data{
		"big": []byte(`9007199254740993`), "deep": []byte(`{"b":1.50,"1":[1e999,-0]}`), "list": []byte(`[2.0]`), "title": []byte(`"A"`),
	}})
	if got, _ := plugin.Encode(saved); string(got) != `{"big":9007199254740993,"deep":{"b":1.50,"1":[1e999,-0]},"list":[2,1],"title":"B"}` || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestOneTagBecomesAList(t *testing.T) {
	site := hookSite(t, newPool(t, Options{}), plugin.Hook{Name: plugin.PageMetadata.Name}, `({ page }) => ({ kind: "meta", name: "path", content: page.path })`)
	if tags, err := plugintest.Ask(site, plugin.PageMetadata, plugin.PageEvent{Page: plugin.Page{Path: "/a"}}); len(tags) != 1 || tags[0].Content != "/a" {
		t.Errorf("got %v, %v", tags, err)
	}
}

// BenchmarkWarmHook times a hook that reads a setting and changes a value, through the same session in both languages.
func BenchmarkWarmHook(b *testing.B) {
	inGo := plugin.BeforeSave.Handle(func(ctx *plugin.Context, event plugin.SaveEvent) (plugin.Data, error) {
		var greeting string
		_, err := ctx.KV.Get("settings:greeting", &greeting)
		return event.Content.With("title", greeting+event.Content.Text("title")), err
	})
	const inJavaScript = `async ({ content }, ctx) => ({ ...content, title: (await ctx.kv.get("settings:greeting")) + content.title })`
	pool := newPool(b, Options{})
	event := plugin.SaveEvent{Collection: "posts", Content: plugin.Data{}.With("title", "!").With("body", strings.Repeat("Some words. ", 400))}
	for _, language := range []string{"go", "javascript", "javascript-cold"} {
		b.Run(language, func(b *testing.B) {
			site := plugintest.New(b, plugin.Plugin{Manifest: manifest(), Hooks: []plugin.Hook{inGo}})
			if language != "go" {
				site = hookSite(b, pool, inGo, inJavaScript)
			}
			save := func() {
				if saved, err := plugintest.Ask(site, plugin.BeforeSave, event); saved.Text("title") != "hello!" {
					b.Fatal(saved, err)
				}
			}
			for save(); b.Loop(); save() {
				if language == "javascript-cold" {
					pool.Stop("test", "test")
				}
			}
		})
	}
}
