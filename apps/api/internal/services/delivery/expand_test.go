package delivery_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestADraftIsAbsentAtEveryDepthInEveryAPI(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader, subscriber := s.Admin(), s.Anybody(), s.As(contracts.Subscriber)
		admin.Collection("vault", "title string")
		admin.OK("PUT /api/schema/collections/vault", `{"delivery":"none"}`)
		admin.Collection("posts", `title string "searchable":true`, `note string "private":true,"searchable":true`,
			`related reference "validation":{"targetCollection":"posts","multiple":true}`, `kept reference "validation":{"targetCollection":"vault"}`,
			`inside reference "private":true,"validation":{"targetCollection":"posts"}`)
		draft, closed := apitest.ID(admin.Create("posts", `{"data":{"title":"secret draft"}}`)), apitest.ID(admin.Publish("vault", `{"data":{"title":"secret vault"}}`))
		b := admin.Publish("posts", `{"data":{"title":"B","note":"secret note"},"references":{"related":[%q],"kept":[%q]}}`, draft, closed)
		a := admin.Publish("posts", `{"data":{"title":"A"},"references":{"related":[%q,%q],"inside":[%[2]q]}}`, draft, apitest.ID(b))
		admin.OK("PUT "+b, `{"references":{"related":[%q,%q]}}`, draft, apitest.ID(a))
		admin.OK("POST " + b + "/publish")
		admin.OK("PUT "+b, `{"data":{"title":"secret edit"}}`)

		const expand = "?expand=related.related.related,related.kept.whatever"
		seen := reader.OK("GET "+apitest.Public(a)+expand).Has("item.data.related.#.data.title", `["B"]`).Has("item.data.related.0.data.related.0.data.related.0.slug", `"b"`).Body
		seen += reader.OK("GET /api/public/content/posts"+expand).Body + reader.OK("GET /api/public/content/posts?q=secret").Has("items", "[]").Body
		for _, client := range []apitest.Client{reader, subscriber} {
			seen += client.OK("GET /api/search?q=secret").Has("items", "[]").Body
		}
		for _, path := range []string{a, b, b + "/references/posts_related/children", b + "/references/posts_kept/children"} {
			seen += subscriber.OK("GET " + path).Body
		}
		if strings.Contains(seen, "secret") || strings.Contains(seen, draft) || strings.Contains(seen, closed) {
			t.Errorf("readers saw %s", seen)
		}
		subscriber.Do("GET " + b + "/references/posts_inside/parents").Missing()
		for _, bad := range []string{"inside", "title", "related.none", "related.related.related.related"} {
			reader.Do("GET " + apitest.Public(a) + "?expand=" + bad).Invalid("expand")
		}
	})
}

func TestEntriesThatAllLinkToEachOtherCannotMakeAnEndlessReply(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "title string", "body text", `related reference "validation":{"targetCollection":"posts","multiple":true}`)
		admin.OK("PUT /api/schema/collections/posts", `{"supports":[]}`)
		var ids []string
		for range 12 {
			ids = append(ids, apitest.ID(admin.Publish("posts", `{"data":{"title":"A","body":%q}}`, strings.Repeat("x", 5000))))
		}
		for _, id := range ids {
			admin.OK("PUT /api/content/posts/"+id, `{"references":{"related":["%s"]}}`, strings.Join(ids, `","`))
		}
		s.Anybody().OK("GET /api/public/content/posts?expand=related").Has("items.0.data.related.#", "12")
		s.Anybody().Do("GET /api/public/content/posts?expand=related.related.related").Invalid("expand")
	})
}

func TestReadersFallBackAlongAChainAndEditorsDoNot(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := s.Admin(), s.Anybody()
		admin.Collection("posts", `title string "searchable":true`)
		admin.OK("POST /api/settings", `{"localeFallbacks":{"fr-CA":["fr"],"fr":["en","fr-CA"]}}`)
		translate := func(source, locale, title string) string {
			return fmt.Sprintf(`{"translationOf":%q,"locale":%q,"data":{"title":%q}}`, apitest.ID(source), locale, title)
		}
		one, two := admin.Publish("posts", `{"data":{"title":"One"}}`), admin.Publish("posts", `{"data":{"title":"Two"}}`)
		admin.Publish("posts", translate(one, "fr", "Un"))
		admin.Create("posts", translate(two, "fr", "Deux"))
		admin.Publish("posts", `{"locale":"de","data":{"title":"Drei"}}`)

		if got := fmt.Sprint(reader.Walk("/api/public/content/posts?limit=1&locale=FR-ca", "slug")); got != "[un two]" {
			t.Errorf("got %s", got)
		}
		reader.OK("GET /api/public/content/posts/one?locale=fr-CA").Has("item.[slug,locale]", `["un","fr"]`)
		reader.OK("GET "+apitest.Public(two)+"?locale=fr").Has("item.locale", `"en"`)
		reader.Do("GET /api/public/content/posts/one?locale=de").Missing()
		reader.OK("GET /api/public/search?q=one+OR+two&locale=fr-CA").Has("items.#.slug", `["two"]`)
		admin.OK("GET /api/content/posts?locale=fr-CA").Has("total", "0")
		admin.Do("GET /api/content/posts/one?locale=fr-CA").Missing()
	})
}
