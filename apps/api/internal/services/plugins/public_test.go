package plugins_test

import (
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

func TestPublicIsWhatAStrangerCouldFetch(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		p := probing(granted(define("counter"), plugin.ContentRead))
		_, admin := running(s, p.Plugin, paywall())
		admin.Field("posts", `access string "private":true`).OK()
		admin.Collection("notes", "title string")
		admin.OK("PUT /api/schema/collections/notes", `{"delivery":"token"}`)
		admin.Publish("notes", `{"slug":"note","data":{"title":"Note"}}`)
		admin.Create("posts", `{"slug":"draft","data":{"title":"Draft"}}`)
		admin.Publish("posts", `{"slug":"hidden","data":{"title":"Hidden","access":"secret"}}`)
		live := admin.Publish("posts", `{"slug":"live","data":{"title":"Live"}}`)
		admin.OK("PUT "+live, `{"data":{"title":"Pending"}}`)
		public := func(collection, id string) apitest.Reply {
			return p.do(admin, func(ctx *plugin.Context) (any, error) { return ctx.Content.Public(collection, id) })
		}
		public("posts", "live").Has("result", `{"id":"`+apitest.ID(live)+`","collection":"posts","slug":"live","title":"Live","path":"/posts/live"}`)
		for _, ref := range [][2]string{{"posts", "draft"}, {"posts", "hidden"}, {"posts", "none"}, {"posts", ""}, {"posts", "\x00"}, {"notes", "note"}, {"none", "live"}} {
			public(ref[0], ref[1]).Has("result", "null")
		}
		p.do(admin, func(ctx *plugin.Context) (any, error) { return ctx.Content.Collections() }).Has(`result.#(slug=="posts").fields.#.slug`, `["title","body","access"]`)
	})
}

func TestRulesInCacheableStorageLeaveRepliesCachedUntilTheyChange(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		wall := granted(define("wall", plugin.FilterDelivery.Handle(func(ctx *plugin.Context, e plugin.DeliveryEvent) (changes []plugin.Filtered, _ error) {
			for _, entry := range e.Entries {
				rules, err := ctx.Storage("rules").GetMany(entry.TermGroups...)
				if _, asked := ctx.Content.Public(e.Collection, entry.ID); err != nil || asked == nil {
					return nil, plugin.Refuse("%v, and it may ask what is public", err)
				}
				changes = append(changes, plugin.Filtered{ID: entry.ID, Withhold: len(rules) > 0})
			}
			return changes, nil
		})), plugin.DeliveryFilter, plugin.ContentRead)
		wall.Manifest.Storage = map[string]plugin.Indexes{"rules": {Cacheable: true}}
		p := probing(wall)
		s, admin := running(s, p.Plugin)
		term := func(slug string) apitest.Reply {
			return admin.OK("POST /api/taxonomies/category/terms", `{"slug":%q,"label":"L"}`, slug)
		}
		top, middle, leaf := term("top").Text("term.id"), term("middle").Text("term.id"), term("leaf").Text("term.id")
		admin.OK("PUT /api/taxonomies/category/terms/leaf", `{"parentId":%q}`, middle)
		post := admin.Publish("posts", `{"slug":"post","data":{"title":"Post"}}`)
		admin.OK("POST "+post+"/terms/category", `{"termIds":[%q]}`, leaf)
		admin.OK("POST " + post + "/publish")
		read := func() apitest.Reply { return s.Anybody().Do("GET /api/public/content/posts/post") }

		p.must(admin, func(ctx *plugin.Context) error { return ctx.Storage("rules").Put(top, true) })
		if control := read().OK().Header.Get("Cache-Control"); strings.Contains(control, "no-store") {
			t.Errorf("a reply that went by the rules has %s", control)
		}
		admin.OK("PUT /api/taxonomies/category/terms/middle", `{"parentId":%q}`, top)
		read().Missing()
		p.must(admin, func(ctx *plugin.Context) error { _, err := ctx.Storage("rules").Delete(top); return err })
		read().OK()
		p.must(admin, func(ctx *plugin.Context) error {
			return ctx.Commit(plugin.Write{Collection: "rules", ID: leaf, Data: true})
		})
		read().Missing()
	})
}

func TestAnEventSaysWhetherReadersSawTheChange(t *testing.T) {
	var d diary
	noting := func(signal plugin.Signal[plugin.EntryEvent]) plugin.Hook {
		return signal.Handle(func(_ *plugin.Context, e plugin.EntryEvent) error { return d.note(signal.Name, e.Live) })
	}
	deleted := plugin.AfterDelete.Handle(func(_ *plugin.Context, e plugin.DeleteEvent) error { return d.note("deleted", e.Live) })
	s, admin := running(apitest.OnSQLite(t), define("watch", noting(plugin.AfterSave), noting(plugin.AfterPublish), deleted))
	post := admin.Publish("posts", `{"data":{"title":"Post"}}`)
	admin.OK("PUT "+post, `{"data":{"title":"Pending"}}`)
	admin.OK("DELETE " + post)
	admin.OK("DELETE " + post + "/permanent")
	d.await(t, s, "content:afterSave false", "content:afterPublish true", "content:afterSave false", "deleted true", "deleted false")

	admin.OK("PUT /api/schema/collections/posts", `{"supports":[]}`)
	admin.OK("PUT "+admin.Publish("posts", `{"data":{"title":"Direct"}}`), `{"data":{"title":"At once"}}`)
	d.await(t, s, "content:afterSave false", "content:afterPublish true", "content:afterSave true")
}
