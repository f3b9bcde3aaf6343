package replies_test

import (
	"compress/gzip"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func wasHit(reply apitest.Reply) bool {
	return strings.Contains(reply.Header.Get("Server-Timing"), "desc=hit")
}

func tagsOf(reply apitest.Reply) []string { return strings.Split(reply.Header.Get("Cache-Tag"), ",") }

// F46 is among these: a renamed menu and a renamed term.
func TestAChangeDropsTheRepliesThatShowItAndNoOthers(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("acme")
		admin, rival, reader := s.Admin(), s.Member("acme", contracts.Admin), s.Anybody()
		rival.Collection("posts", "title string")
		rival.Publish("posts", `{"slug":"a","data":{}}`)
		admin.Collection("pages", "title string")
		admin.Collection("posts", "title string", "cover image", `page reference "validation":{"targetCollection":"pages"}`)
		image, term := admin.Image(), admin.OK("POST /api/taxonomies/tag/terms", `{"label":"Old"}`).Text("term.id")
		byline := admin.OK("POST /api/admin/bylines", `{"displayName":"Old"}`).Text("id")
		page, other := admin.Publish("pages", `{"slug":"p","data":{}}`), admin.Publish("pages", `{"slug":"q","data":{}}`)
		admin.Publish("posts", `{"slug":"a","data":{"cover":%q},"taxonomies":{"tag":[%q]},"bylines":[{"bylineId":%q}],"references":{"page":[%q]}}`, image, term, byline, apitest.ID(page))
		b, draft := admin.Publish("posts", `{"slug":"b","data":{}}`), admin.Create("posts", `{"data":{}}`)
		admin.OK("POST /api/menus", `{"name":"main","label":"Old"}`)
		admin.OK("POST /api/menus/main/items", `{"type":"page","label":"P","referenceCollection":"pages","referenceId":%q}`, apitest.ID(page))
		admin.OK("POST /api/sections", `{"slug":"foot","title":"Old"}`)
		paths := map[string]string{
			"a": "content/posts/a", "b": "content/posts/b", "expanded": "content/posts/a?expand=page", "posts": "content/posts", "pages": "content/pages", "feed": "feeds/pages.rss",
			"menu": "menus/main", "tags": "taxonomies/tag", "section": "sections/foot", "robots": "robots.txt", "acme": "content/posts/a?site=acme",
		}
		misses := func() (names []string) {
			for name, path := range paths {
				if reply := reader.Do("GET /api/public/" + path); reply.Status != 200 {
					t.Fatal(path, reply.Body)
				} else if !wasHit(reply) {
					names = append(names, name)
				}
			}
			return slices.Sorted(slices.Values(names))
		}
		misses()
		for _, step := range [][3]string{
			{"PUT " + b, `{"data":{"title":"Pending"}}`, ""},
			{"PUT " + draft, `{"data":{"title":"Unseen"}}`, ""},
			{"POST " + b + "/lock", "", ""},
			{"POST /api/taxonomies/category/terms", `{"label":"Unused"}`, ""},
			{"POST " + b + "/publish", "", "b posts tags"},
			{"POST " + other + "/unpublish", "", "feed pages tags"},
			{"PUT " + page, `{"seo":{}}`, "expanded feed menu pages tags"},
			{"PUT /api/taxonomies/tag/terms/" + term, `{"label":"New"}`, "a expanded posts tags"},
			{"PUT /api/admin/bylines/" + byline, `{"displayName":"New"}`, "a expanded posts"},
			{"PUT /api/media/" + image, `{"alt":"New"}`, "a expanded posts"},
			{"PUT /api/menus/main", `{"label":"New"}`, "menu"},
			{"PUT /api/sections/foot", `{"title":"New"}`, "section"},
			{"POST /api/settings", `{"title":"New"}`, "feed robots"},
			{"POST /api/schema/collections/pages/fields", `{"slug":"more","label":"More","type":"text"}`, "expanded feed menu pages tags"},
			{"POST /api/settings", `{"locales":["en","de"]}`, "a b expanded feed menu pages posts robots section tags"},
		} {
			admin.OK(step[0], step[1])
			if got := strings.Join(misses(), " "); got != step[2] {
				t.Errorf("%s %s dropped %q, want %q", step[0], step[1], got, step[2])
			}
		}
		reader.OK("GET /api/public/menus/main").Has("item.label", `"New"`)
		reader.OK("GET /api/public/content/posts/a").Has("item.terms.tag.0.label", `"New"`).Has("item.bylines.0.displayName", `"New"`).Has("item.data.cover.alt", `"New"`)
	})
}

// F48.
func TestAccessThatIsWithdrawnIsRefusedAtOnce(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, owner, reader := s.Admin(), s.Owner(), s.Anybody()
		admin.Collection("posts", "title string", "note string")
		post := "GET " + apitest.Public(admin.Publish("posts", `{"data":{"title":"T","note":"N"}}`))
		warm := func() {
			if reader.OK(post); !wasHit(reader.OK(post)) {
				t.Fatal("the second read missed")
			}
		}
		warm()
		admin.OK("PUT /api/schema/collections/posts/fields/note", `{"private":true}`)
		reader.OK(post).Has("item.data", `{"title":"T"}`)
		for _, delivery := range []string{"token", "none"} {
			warm()
			admin.OK("PUT /api/schema/collections/posts", `{"delivery":%q}`, delivery)
			reader.Do(post).Refused(404, "COLLECTION_NOT_FOUND")
			admin.OK("PUT /api/schema/collections/posts", `{"delivery":"public"}`)
		}
		warm()
		owner.OK("PUT /api/sites/default", `{"suspended":true}`)
		reader.Do(post).Refused(403, "SITE_SUSPENDED")
	})
}

// F47.
func TestAPreviewIsKeptByNobody(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := s.Admin(), s.With(apitest.Settings{"cdn-seconds": "600"}).Anybody()
		admin.Collection("posts", "title string")
		post := admin.Create("posts", `{"data":{"title":"First"}}`)
		_, token, _ := strings.Cut(admin.OK("POST "+post+"/preview-url", `{"expiresIn":60}`).Text("url"), "_preview=")
		preview := "GET /api/public/preview?token=" + token
		if reply := reader.OK(preview); reply.Header.Get("Cache-Control") != "private, no-store" || reply.Header.Get("Surrogate-Key") != "" {
			t.Errorf("a preview has the headers %v", reply.Header)
		}
		admin.OK("PUT "+post, `{"data":{"title":"Second"}}`)
		reader.OK(preview).Has("item.data.title", `"Second"`)
		s.Advance(time.Minute)
		reader.Do(preview).Refused(400, "INVALID_LINK")
	})
}

func TestADeliveryTokenOpensItsSitesTokenCollectionsAndNothingElse(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("acme")
		admin, reader, holder := s.Admin(), s.Anybody(), s.Member("default", contracts.Subscriber, contracts.ScopeDelivery)
		admin.Collection("extras", `title string "searchable":true`, `note string "private":true`)
		admin.Collection("staff")
		admin.Collection("posts", `extra reference "validation":{"targetCollection":"extras"}`)
		admin.OK("PUT /api/schema/collections/extras", `{"delivery":"token"}`)
		admin.OK("PUT /api/schema/collections/staff", `{"delivery":"none"}`)
		extra := admin.Publish("extras", `{"data":{"title":"Otter","note":"N"}}`)
		admin.Create("extras", `{"data":{"title":"Otter draft"}}`)
		admin.Publish("posts", `{"slug":"a","data":{},"references":{"extra":[%q]}}`, apitest.ID(extra))
		const extras, expanded = "GET /api/public/content/extras", "GET /api/public/content/posts/a?expand=extra"

		for _, client := range []apitest.Client{holder, s.Member("default", contracts.Editor, contracts.ScopeContentRead), admin} {
			reader.OK(expanded).Has("item.data", `{}`)
			client.OK(expanded).Has("item.data.extra.data", `{"title":"Otter"}`)
			if reply := client.OK(extras).Has("items.#.data", `[{"title":"Otter"}]`); reply.Header.Get("Cache-Control") != "private, no-store" {
				t.Errorf("an unlocked reply has the headers %v", reply.Header)
			}
			client.OK("GET /api/public/search?q=otter").Has("items.#", "1")
			client.Do("GET /api/public/content/staff").Refused(404, "COLLECTION_NOT_FOUND")
			reader.Do(extras).Refused(404, "COLLECTION_NOT_FOUND")
		}
		holder.Do("GET /api/content/posts").Refused(403, "INSUFFICIENT_SCOPE")
		s.Session(admin).Do(extras).Refused(404, "COLLECTION_NOT_FOUND")
		s.Member("default", contracts.Admin, contracts.ScopeMediaRead).Do(extras).Refused(403, "INSUFFICIENT_SCOPE")
		s.Member("acme", contracts.Admin).Do(extras).Refused(401, "INVALID_TOKEN")
		admin.OK("POST /api/users/" + holder.ID + "/disable")
		holder.Do(extras).Refused(401, "INVALID_TOKEN")
		holder.OK(expanded).Has("item.data", `{}`)
	})
}

func TestValidatorsCompressionAndHeadersForCDNs(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "body text")
		post := admin.Publish("posts", `{"slug":"a","data":{"body":%q}}`, strings.Repeat("otter ", 1000))
		get, etag := "GET "+apitest.Public(post), ""
		for _, node := range []*apitest.Server{s, s, s.With(apitest.Settings{"cache-mb": "0"})} {
			reader := node.Anybody()
			plain, packed := reader.OK(get), reader.With("Accept-Encoding", "br, gzip;q=0.5").Do(get)
			unpacker, err := gzip.NewReader(strings.NewReader(packed.Body))
			if err != nil {
				t.Fatal(err)
			}
			if text, _ := io.ReadAll(unpacker); string(text) != plain.Body || packed.Header.Get("Content-Encoding") != "gzip" || packed.Header.Get("Content-Length") != fmt.Sprint(len(packed.Body)) {
				t.Errorf("the compressed reply has %v", packed.Header)
			}
			reader.With("Accept-Encoding", "gzip;q=0").OK(get)
			if etag != "" && etag != plain.Header.Get("ETag") {
				t.Error("the same reply has two ETags")
			}
			etag = plain.Header.Get("ETag")
			if again := reader.With("If-None-Match", `"other", `+etag).Do(get); again.Status != 304 || again.Body != "" || again.Header.Get("ETag") != etag {
				t.Errorf("a known reply got %d %v", again.Status, again.Header)
			}
			if tags := tagsOf(plain); !slices.Contains(tags, "entry:"+apitest.ID(post)) || plain.Header.Get("Surrogate-Key") != strings.Join(tags, " ") || plain.Header.Get("Cache-Control") != "public, no-cache" {
				t.Errorf("the headers are %v", plain.Header)
			}
		}
		if exposed := s.Anybody().With("Origin", "https://site.example").OK(get).Header.Get("Access-Control-Expose-Headers"); exposed != "*" {
			t.Errorf("another origin may read the headers %q", exposed)
		}
		if control := s.With(apitest.Settings{"cdn-seconds": "600"}).Anybody().OK(get).Header.Get("Cache-Control"); control != "public, max-age=0, s-maxage=600" {
			t.Errorf("Cache-Control is %q", control)
		}
		admin.OK("PUT "+post, `{"data":{"body":%q}}`, strings.Repeat("heron ", 1000))
		admin.OK("POST " + post + "/publish")
		if changed := s.Anybody().With("If-None-Match", etag).With("Accept-Encoding", "gzip").Do(get); changed.Status != 200 || changed.Header.Get("ETag") == etag {
			t.Errorf("a changed reply got %d", changed.Status)
		}
	})
}

func TestTagsFitAHeaderAndNameNoDraftOrAccount(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", `next reference "validation":{"targetCollection":"posts"}`)
		var terms []string
		for range 60 {
			terms = append(terms, admin.OK("POST /api/taxonomies/tag/terms", `{"label":"T"}`).JSON("term.id"))
		}
		draft := apitest.ID(admin.Create("posts", `{"data":{}}`))
		admin.Publish("posts", `{"slug":"a","data":{},"taxonomies":{"tag":[%s]},"references":{"next":[%q]}}`, strings.Join(terms, ","), draft)
		reply := s.Anybody().OK("GET /api/public/content/posts/a?expand=next")
		// F01, in the headers too.
		if all := fmt.Sprint(reply.Header, reply.Body); strings.Contains(all, draft) || strings.Contains(all, admin.ID) {
			t.Errorf("the reply tells too much: %s", all)
		}
		if tags := tagsOf(reply); len(tags) > 10 || !slices.Contains(tags, "term:"+admin.SiteID) {
			t.Errorf("the tags are %v", tags)
		}
	})
}

func TestAnotherProcessFollows(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := s.Admin(), s.Node().Anybody()
		shows := func(client apitest.Client, request, want string) {
			t.Helper()
			s.Eventually(request+" shows "+want, func() bool { return strings.Contains(client.Do(request).Body, want) })
		}
		const get = "GET /api/public/content/posts/a"
		atHost := reader.With("Host", "acme.example")
		atHost.Do(get).Refused(404, "COLLECTION_NOT_FOUND")
		admin.Collection("posts", "title string")
		post := admin.Publish("posts", `{"slug":"a","data":{"title":"First"}}`)
		atHost.OK(get)
		shows(reader, get, "First")
		admin.OK("PUT "+post, `{"data":{"title":"Second"}}`)
		admin.OK("POST " + post + "/publish")
		shows(reader, get, "Second")
		admin.OK("PUT /api/schema/collections/posts/fields/title", `{"slug":"headline"}`)
		shows(reader, get, "headline")
		s.AddSite("acme", "acme.example")
		shows(atHost, get, "COLLECTION_NOT_FOUND")
		s.Owner().OK("DELETE /api/sites/acme?force=true")
		shows(atHost, get, "Second")
	})
}

func TestASiteThatComesAndGoesBetweenTwoPollsIsNotRemembered(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		owner, far := s.Owner(), s.Node()
		const get = "GET /api/public/robots.txt?site=brief"
		s.AddSite("brief")
		far.Anybody().Do(get)
		owner.OK("DELETE /api/sites/brief?force=true")
		if err := far.Changes.CatchUp(t.Context()); err != nil {
			t.Fatal(err)
		}
		far.Anybody().Do(get).Refused(404, "SITE_NOT_FOUND")
	})
}
