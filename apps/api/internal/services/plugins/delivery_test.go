package plugins_test

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// paywall goes by a private field. It shows a teaser of what is paid for, and nothing of what is secret.
func paywall() plugin.Plugin {
	p := granted(define("paywall", plugin.FilterDelivery.Handle(func(ctx *plugin.Context, e plugin.DeliveryEvent) (changes []plugin.Filtered, _ error) {
		settings, err := ctx.Settings.All()
		for _, entry := range e.Entries {
			switch access := entry.Data.Text("access"); {
			case access == "broken":
				return nil, errors.New("out of order")
			case access == "secret" || slices.Contains(entry.Terms["tag"], "secret"):
				changes = append(changes, plugin.Filtered{ID: entry.ID, Withhold: true})
			case access == "teased" || access == "paid" && ctx.Reader().Header.Get("X-Pilcrow-Reader") != "member":
				changes = append(changes, plugin.Filtered{ID: entry.ID, Data: plugin.Data{}.With("body", settings.Text("teaser")), Note: map[string]bool{"locked": true}})
			}
		}
		return changes, err
	})), plugin.DeliveryFilter)
	p.Manifest.Settings = []plugin.Setting{{Key: "teaser", Type: plugin.StringSetting, Default: "Join"}}
	return p
}

func walled(s *apitest.Server) (*apitest.Server, apitest.Client, func(slug, access, body string) string) {
	s, admin := running(s, paywall())
	admin.Field("posts", `access string "private":true`).OK()
	return s, admin, func(slug, access, body string) string {
		return admin.Publish("posts", `{"slug":%q,"data":{"title":"Story %[1]s","access":%q,"body":%q}}`, slug, access, body)
	}
}

func TestNoRouteShowsOrBetraysWhatAFilterWithholds(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s, admin, publish := walled(s)
		admin.Field("posts", `more reference "validation":{"targetCollection":"posts","multiple":true}`).OK()
		admin.OK("PUT /api/schema/collections/posts", `{"commentsEnabled":true}`)
		free, paid, hidden := publish("free", "", "anybody"), publish("paid", "paid", "zebra stripes"), publish("unlisted", "secret", "zebra herd")
		admin.OK("PUT "+free, `{"references":{"more":[%q,%q]}}`, apitest.ID(paid), apitest.ID(hidden))
		admin.OK("POST " + free + "/publish")
		admin.OK("POST /api/menus", `{"name":"main","label":"Main"}`)
		admin.OK("POST /api/menus/main/items", `{"type":"post","label":"More","referenceCollection":"posts","referenceId":%q}`, apitest.ID(hidden))
		stranger, subscriber := s.Anybody(), s.As(contracts.Subscriber)

		const list = "public/content/posts"
		for _, path := range []string{
			list, list + "/paid", list + "/paid?fields=body", list + "?fields=body&format=markdown", list + "/free?expand=more", list + "?sort=-body&limit=1",
			"public/resolve?path=/posts/paid", "public/feeds/posts.rss", "public/feeds/posts.json", "public/sitemap.xml", "public/menus/main", "public/metadata?path=/posts/paid",
			"public/search?q=story", "search?q=story", "search/suggest?q=sto", "content/posts", "content/posts/paid", "content/posts/free", "content/posts?includeTranslations=true",
		} {
			reply := subscriber.Do("GET /api/" + path)
			if reply.Status != 200 || strings.Contains(reply.Body, "zebra") || strings.Contains(reply.Body, "unlisted") || strings.Contains(reply.Body, `"access"`) {
				t.Errorf("%s: %d %s", path, reply.Status, reply.Body)
			}
		}
		for _, path := range []string{list + "/unlisted", list + "/" + apitest.ID(hidden), "content/posts/unlisted", "content/posts/unlisted/translations", "content/posts/unlisted/terms/tag", "comments/posts/unlisted"} {
			subscriber.Do("GET /api/" + path).Missing()
		}
		stranger.Do("POST /api/comments/posts/unlisted", `{"authorName":"A","authorEmail":"a@example.com","body":"B"}`).Missing()
		for _, path := range []string{list + "?q=zebra&", list + "?filter[body][contains]=zebra&", list + "?filter[body][gt]=z&", "public/search?q=zebra&", "search?q=story+zebra&"} {
			right, wrong := stranger.OK("GET /api/"+path+"limit=1").Has("items", "[]"), stranger.OK("GET /api/"+strings.Replace(path, "z", "zz", 1)+"limit=1")
			right.Header.Del("X-Request-Id")
			if wrong.Header.Del("X-Request-Id"); right.Body != wrong.Body || !reflect.DeepEqual(right.Header, wrong.Header) {
				t.Errorf("%s tells a right guess from a wrong one:\n%+v\n%+v", path, right, wrong)
			}
		}
		stranger.OK("GET /api/"+list+"?sort=-body&limit=1").Has("items.#.slug", `["free"]`).Has("nextCursor", "")
		subscriber.OK("GET /api/content/posts").Has("total", "2")

		stranger.OK("GET /api/"+list+"/paid").Has("item.data.body", `"Join"`).Has("item.plugins", `{"paywall":{"locked":true}}`)
		stranger.OK("GET /api/public/search?q=paid").Has("items.#.slug", `["paid"]`)
		stranger.With("X-Pilcrow-Reader", "member").OK("GET /api/"+list+"?q=zebra").Has("items.#.data.body", `["zebra stripes"]`)
		admin.OK("GET "+hidden).Has("item.data.body", `"zebra herd"`)
	})
}

func TestPagesAreFullThoughEntriesAreWithheld(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s, _, publish := walled(s)
		for i := range 20 {
			publish(fmt.Sprintf("n%02d", i), map[bool]string{true: "secret"}[i%7 > 1], "")
		}
		want := []string{"n00", "n01", "n07", "n08", "n14", "n15"}
		if got := s.Anybody().Walk("/api/public/content/posts?sort=slug&limit=2", "slug"); !slices.Equal(got, want) {
			t.Errorf("got %q", got)
		}
		s.Anybody().OK("GET /api/public/content/posts?limit=3").Has("items.#.slug", `["n15","n14","n08"]`)
		s.As(contracts.Subscriber).OK("GET /api/content/posts?orderBy=slug&order=asc&limit=2&page=2").Has("items.#.slug", `["n07","n08"]`)
		if got := s.Anybody().Walk("/api/public/search?q=story&limit=4", "slug"); !slices.Equal(slices.Sorted(slices.Values(got)), want) {
			t.Errorf("found %q", got)
		}
	})
}

func TestAFilterCannotLeakThroughTheCache(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s, admin, publish := walled(s)
		paid, teased := "GET "+apitest.Public(publish("paid", "paid", "zebra")), "GET "+apitest.Public(publish("teased", "teased", "lion"))
		stranger := s.Anybody()
		for range 2 {
			for body, reader := range map[string]apitest.Client{`"zebra"`: stranger.With("X-Pilcrow-Reader", "member"), `"Join"`: stranger} {
				if control := reader.OK(paid).Has("item.data.body", body).Header.Get("Cache-Control"); control != "private, no-store" {
					t.Errorf("a reply that depends on its reader has %q", control)
				}
			}
		}
		stranger.OK(teased)
		apitest.Says(t, stranger.OK(teased).Header.Get("Server-Timing"), "hit")
		admin.OK("PUT /api/admin/plugins/paywall/settings", `{"values":{"teaser":"Pay"}}`)
		stranger.OK(teased).Has("item.data.body", `"Pay"`)

		other := s.Node()
		admin.OK("POST /api/admin/plugins/paywall/disable")
		stranger.OK(teased).Has("item.data.body", `"lion"`)
		s.Eventually("another process shows it", func() bool { return strings.Contains(stranger.At(other).OK(teased).Body, "lion") })
		admin.Enable("paywall")
		stranger.OK(teased).Has("item.data.body", `"Pay"`)
		s.Eventually("another process hides it", func() bool { return !strings.Contains(stranger.At(other).OK(teased).Body, "lion") })

		free := publish("free", "", "open")
		stranger.OK("GET " + apitest.Public(free))
		admin.OK("POST /api/taxonomies/tag/terms", `{"slug":"secret","label":"Secret"}`)
		admin.OK("PUT "+free, `{"taxonomies":{"tag":["secret"]}}`)
		stranger.Do("GET " + apitest.Public(free)).Missing()
	})
}

func TestDeliveryClosesWhenItsFilterFailsOrIsAbsent(t *testing.T) {
	s, admin, publish := walled(apitest.OnSQLite(t))
	paid, broken := "GET "+apitest.Public(publish("paid", "paid", "zebra")), "GET "+apitest.Public(publish("broken", "broken", "lion"))
	s.Anybody().Do(broken).Refused(503, "PLUGIN_FAILED")

	lenient := paywall()
	lenient.Hooks[0].OnError = plugin.Continue
	apitest.Says(t, s.WithPlugins(lenient).Anybody().OK(broken).Header.Get("Cache-Control"), "no-store")

	without := s.WithPlugins()
	without.Anybody().Do(paid).Refused(503, "PLUGIN_FAILED")
	admin.At(without).OK("GET /api/admin/plugins/paywall").Has("item.status", `"missing"`)
	admin.At(without).OK("POST /api/admin/plugins/paywall/disable")
	without.Anybody().OK(paid).Has("item.data.body", `"zebra"`)
}

func TestPageMetadataIsGatheredAndChecked(t *testing.T) {
	tagger := func(id string, tags ...plugin.Metadata) plugin.Plugin {
		return define(id, plugin.PageMetadata.Handle(func(_ *plugin.Context, e plugin.PageEvent) ([]plugin.Metadata, error) {
			return append(tags, plugin.Metadata{Kind: "meta", Name: "by", Content: fmt.Sprint(id, " ", e.Page.Kind, " ", e.Page.URL, " ", *cmp.Or(e.Page.Title, new("-")))}), nil
		}))
	}
	s, admin := running(apitest.OnSQLite(t), tagger("a", plugin.Metadata{Kind: "link", Rel: "author", Href: "javascript://x"}), tagger("b"),
		tagger("c", plugin.Metadata{Kind: "jsonld", Graph: []byte(`{"@type":"Thing"}`)}))
	admin.OK("POST /api/settings", `{"url":"https://blog.example/"}`)
	admin.Publish("posts", `{"data":{"title":"Hello"}}`)
	s.Anybody().OK("GET /api/public/metadata?path=/posts/hello").
		Has("items", `[{"kind":"meta","name":"by","content":"b content https://blog.example/posts/hello Hello"},{"kind":"jsonld","graph":{"@type":"Thing"}}]`)
	s.Anybody().OK("GET /api/public/metadata?path=/about").Has("items.0.content", `"b custom https://blog.example/about -"`)
	s.Anybody().Do("GET /api/public/metadata?path=about").Invalid("path")
}
