package delivery_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/delivery"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const posts = "/api/public/content/posts"

func TestADraftIsInNoListOfPublishedEntries(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, subscriber := s.Admin(), s.As(contracts.Subscriber)
		admin.Collection("posts", "title string")
		draft := admin.Create("posts", `{"slug":"draft","publishedAt":"2001-01-01T00:00Z","data":{}}`)

		admin.OK("GET "+posts+"?status=draft").Has("@this", `{"items":[]}`)
		admin.Do("GET " + apitest.Public(draft)).Missing()
		admin.Do("GET " + posts + "/draft").Missing()
		for _, query := range []string{"", "?status=draft", "?status=all"} {
			subscriber.OK("GET /api/content/posts"+query).Has("@this", `{"items":[],"total":0}`)
		}
		subscriber.Do("GET " + draft).Missing()

		site := contracts.SiteRef{ID: s.Operator("default").SiteID}
		if page, err := s.Delivery.List(t.Context(), site, delivery.Query{Collection: "posts"}); err != nil || len(page.Items) > 0 {
			t.Errorf("the service gave %v, %v", page, err)
		}
	})
}

func TestTheCursorLeadsFromTheNewestToTheOldest(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := s.Admin(), s.Anybody()
		admin.Collection("posts")
		newestFirst := make([]string, 150)
		for n := range newestFirst {
			// Three to a day, created in another order than that of their dates.
			day := n / 3 * 7 % 50
			slug := fmt.Sprint(day, "-", n%3)
			admin.Publish("posts", `{"slug":%q,"publishedAt":"%d-01-01T00:00Z","data":{}}`, slug, 1950+day)
			newestFirst[149-day*3-n%3] = slug
		}

		first := reader.OK("GET "+posts+"?limit=5000").Has("items.#", "100")
		second := reader.OK("GET "+posts+"?limit=100&cursor="+first.Text("nextCursor")).Has("[items.#,nextCursor]", "[50]")
		if got := append(first.Texts("items.#.slug"), second.Texts("items.#.slug")...); !slices.Equal(got, newestFirst) {
			t.Errorf("got %v\nwant %v", got, newestFirst)
		}
		if created := admin.Walk("/api/content/posts?limit=100", "id"); len(created) != 150 || !slices.IsSorted(reversed(created)) {
			t.Errorf("the management list gave %v", created)
		}
		reader.OK("GET "+posts).Has("items.#", "50")
		reader.Do("GET " + posts + "?limit=0").Invalid("limit")
		reader.Do("GET "+posts+"?cursor=nonsense").Refused(400, "INVALID_CURSOR")
		reader.Do("GET /api/public/content/nothing").Refused(404, "COLLECTION_NOT_FOUND")
	})
}

func reversed(ids []string) []string {
	slices.Reverse(ids)
	return ids
}

func TestAPathIsDecodedExactlyOnce(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts")
		for _, slug := range []string{"東京", "café", "a+b"} {
			admin.Publish("posts", `{"slug":%q,"data":{}}`, slug)
		}
		for _, prefix := range []string{posts, "/api/content/posts", "/_emdash/api/content/posts"} {
			for encoded, slug := range map[string]string{
				"%E6%9D%B1%E4%BA%AC": "東京", "%e6%9d%b1%e4%ba%ac": "東京", "cafe%CC%81": "café", "a+b": "a+b", "a%2Bb": "a+b",
			} {
				admin.OK("GET "+prefix+"/"+encoded).Has("item.slug", `"`+slug+`"`)
			}
			admin.Do("GET " + prefix + "/%25E6%259D%25B1%25E4%25BA%25AC").Missing()
			admin.Do("GET " + prefix + "/a%252bb").Missing()
		}
	})
}

func TestLocalesAndTheShapeOfAnItem(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := s.Admin(), s.Anybody()
		admin.Collection("posts", "title string")
		english := admin.Publish("posts", `{"slug":"menu","data":{"title":"Menu"}}`)
		const translation = `{"slug":"menu","locale":%q,"translationOf":%q,"data":{}}`
		admin.Publish("posts", translation, "de", apitest.ID(english))
		admin.Create("posts", translation, "fr", apitest.ID(english))

		reader.OK("GET "+posts+"/menu").Has("item.locale", `"en"`).
			Has("item.@keys", `["id","type","slug","locale","translationGroup","publishedAt","updatedAt","data"]`)
		reader.OK("GET "+posts).Has("items.#.locale", `["de","en"]`)
		reader.OK("GET "+posts+"?locale=de").Has("items.#.locale", `["de"]`)
		for _, path := range []string{posts + "/menu", apitest.Public(english)} {
			reader.OK("GET "+path+"?locale=DE").Has("item.locale", `"de"`)
			reader.Do("GET " + path + "?locale=fr").Missing()
			reader.Do("GET " + path + "?locale=*").Invalid("locale")
		}
		admin.OK("POST " + english + "/unpublish")
		if origin := reader.OK("GET "+posts+"/menu").Has("item.locale", `"de"`).Header.Get("Access-Control-Allow-Origin"); origin != "*" {
			t.Errorf("pages of %q may read it", origin)
		}
	})
}

func TestReadersGetNoPrivateFieldAndNoClosedCollection(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, subscriber := s.Admin(), s.As(contracts.Subscriber)
		admin.Collection("posts", "title string", `cost integer "indexed":true,"private":true`)
		entry := admin.Publish("posts", `{"slug":"a","data":{"title":"Shown","cost":5}}`)
		for _, path := range []string{entry, apitest.Public(entry)} {
			subscriber.OK("GET "+path).Has("item.data", `{"title":"Shown"}`)
		}
		subscriber.Do("GET /api/content/posts?orderBy=cost&fieldFilters={%22cost%22:5}").Invalid("fieldFilters.cost", "orderBy")
		admin.OK("PUT /api/schema/collections/posts/fields/title", `{"private":true}`)
		subscriber.OK("GET /api/content/posts?q=shown").Has("total", "0")

		admin.OK("PUT /api/schema/collections/posts", `{"delivery":"token"}`)
		s.Anybody().Do("GET "+posts).Refused(404, "COLLECTION_NOT_FOUND")
		subscriber.OK("GET " + entry)
		admin.OK("PUT /api/schema/collections/posts", `{"delivery":"none"}`)
		subscriber.Do("GET "+entry).Refused(404, "COLLECTION_NOT_FOUND")
		admin.OK("GET "+entry).Has("item.data", `{"cost":5,"title":"Shown"}`)
	})
}
