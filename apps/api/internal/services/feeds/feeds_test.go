package feeds_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/mmcdole/gofeed"
	"github.com/snabb/sitemap"
	"github.com/temoto/robotstxt"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func fetch(t *testing.T, reader apitest.Client, address string) string {
	t.Helper()
	reply := reader.Do("GET " + strings.TrimPrefix(address, apitest.Origin))
	if reply.Status != 200 {
		t.Fatalf("%s: %d %s", address, reply.Status, reply.Body)
	}
	return reply.Body
}

func parseFeed(t *testing.T, reader apitest.Client, address string) *gofeed.Feed {
	t.Helper()
	feed, err := gofeed.NewParser().ParseString(fetch(t, reader, address))
	if err != nil {
		t.Fatal(address, err)
	}
	return feed
}

func TestAnotherParserReadsEveryKindOfFeed(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("acme", "acme.example")
		admin, reader := s.Member("acme", contracts.Admin), s.Anybody()
		admin.Collection("posts", "title string", "excerpt text", "body portableText", `note portableText "private":true`)
		admin.OK("POST /api/settings", `{"title":"Acme & Sons","url":"https://acme.example/"}`)
		term, byline := admin.OK("POST /api/taxonomies/tag/terms", `{"label":"R&D"}`).Text("term.id"), admin.OK("POST /api/admin/bylines", `{"displayName":"Desk"}`).Text("id")
		const title, text = "Fish <&> chips ]]> 🐟", `[{"_type":"block","markDefs":[{"_type":"link","_key":"l","href":"/a?b&c"}],"children":[{"_type":"span","marks":["l"],"text":"%s"}]}]`
		post := admin.Publish("posts", `{"slug":"été","publishedAt":"2020-02-03T04:05:06Z","data":{"title":%q,"excerpt":"Short\u000b","body":`+text+`,"note":`+text+`},
			"taxonomies":{"tag":[%q]},"bylines":[{"bylineId":%q}]}`, title, "<script>", "hidden", term, byline)
		admin.Publish("posts", `{"slug":"bare","data":{}}`)
		admin.Create("posts", `{"data":{"title":"Draft"}}`)

		for extension, version := range map[string]string{"rss": "2.0", "atom": "1.0", "json": "https://jsonfeed.org/version/1.1"} {
			all := parseFeed(t, reader.With("Host", "acme.example"), "/api/public/feeds/posts."+extension)
			self := apitest.Origin + "/api/public/feeds/posts." + extension + "?site=acme"
			if all.FeedType != extension || all.FeedVersion != version || all.Title != "Acme & Sons: posts" || all.FeedLink != self || all.Link != "https://acme.example/" || len(all.Items) != 2 {
				t.Fatalf("the %s feed is %s", extension, all)
			}
			tagged := parseFeed(t, reader, parseFeed(t, reader, self+"&term[tag]="+admin.OK("GET /api/taxonomies/tag/terms").Text("terms.0.slug")).FeedLink)
			it := tagged.Items[0]
			got := fmt.Sprintln(len(tagged.Items), it.Title, it.Link, it.GUID, it.PublishedParsed.UTC(), it.Content, it.Authors[0].Name, it.Categories, it.Description[:5])
			want := fmt.Sprintln(1, title, "https://acme.example/posts/%C3%A9t%C3%A9", "urn:pilcrow:entry:"+apitest.ID(post), `2020-02-03 04:05:06 +0000 UTC <p><a href="https://acme.example/a?b&amp;c">&lt;script&gt;</a></p> Desk [R&D] Short`)
			if got != want {
				t.Errorf("in %s:\n got %swant %s", extension, got, want)
			}
			if empty := parseFeed(t, reader, self+"&locale=fr"); len(empty.Items) != 0 {
				t.Errorf("the French feed is %s", empty)
			}
		}
		reader.Do("GET /api/public/feeds/posts.xml?site=acme").Missing()
		reader.Do("GET /api/public/feeds/posts.rss?site=acme&filter[note]=x").Invalid("filter[note]")
	})
}

// F04.
func TestNoFeedOrSitemapShowsACollectionThatIsNotPublic(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := s.Admin(), s.Anybody()
		admin.OK("POST /api/taxonomies/tag/terms", `{"label":"news"}`)
		admin.Collection("posts")
		admin.Collection("inner")
		admin.Publish("posts", `{"slug":"rss-tips","data":{}}`)
		admin.Publish("inner", `{"slug":"secret","data":{},"taxonomies":{"tag":["news"]}}`)
		for _, delivery := range []string{"public", "token", "none"} {
			admin.OK("PUT /api/schema/collections/inner", `{"delivery":%q}`, delivery)
			for _, path := range []string{"sitemap.xml", "sitemap.xml?page=1", "feeds/inner.rss", "feeds/inner.atom", "feeds/inner.json", "feeds/inner.rss?term[tag]=news"} {
				if body := reader.Do("GET /api/public/" + path).Body; strings.Contains(body, "secret") != (delivery == "public") {
					t.Errorf("with delivery %s, %s is %s", delivery, path, body)
				}
			}
			reader.OK("GET /api/public/content/posts/rss-tips")
		}
	})
}

func addressesIn(t *testing.T, text string) []string {
	t.Helper()
	parsed := sitemap.New()
	if _, err := parsed.ReadFrom(strings.NewReader(text)); err != nil {
		t.Fatal(err)
	}
	return contracts.Map(parsed.URLs, func(u *sitemap.URL) string { return u.Loc })
}

func TestTheSitemapListsWhatMayBeIndexedWithItsLanguages(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.OK("POST /api/settings", `{"url":"https://example.com","locales":["en","de"]}`)
		admin.Collection("posts")
		admin.Collection("parts")
		admin.OK("PUT /api/schema/collections/posts", `{"hasSeo":true,"urlPattern":"/{locale}/{slug}"}`)
		admin.OK("PUT /api/schema/collections/parts", `{"routable":false}`)
		first := admin.Publish("posts", `{"slug":"eins","locale":"de","data":{}}`)
		admin.Publish("posts", `{"slug":"one","locale":"en","translationOf":%q,"data":{}}`, apitest.ID(first))
		admin.Publish("posts", `{"slug":"alone","data":{},"seo":{"canonical":"/en/alone"}}`)
		admin.Publish("posts", `{"slug":"shy","data":{},"seo":{"noIndex":true}}`)
		admin.Publish("posts", `{"slug":"copy","data":{},"seo":{"canonical":"https://elsewhere.example/"}}`)
		admin.Publish("parts", `{"slug":"part","data":{}}`)
		admin.Create("posts", `{"slug":"draft","data":{}}`)
		admin.OK("POST /api/schema/collections", `{"slug":"twins","label":"Twins","urlPattern":"/en/{slug}"}`)
		admin.Publish("twins", `{"slug":"alone","data":{}}`)

		text := fetch(t, s.Anybody(), "/api/public/sitemap.xml")
		if got := addressesIn(t, text); !slices.Equal(got, []string{"https://example.com/de/eins", "https://example.com/en/one", "https://example.com/en/alone"}) {
			t.Errorf("it lists %v", got)
		}
		for language, path := range map[string]string{"de": "de/eins", "en": "en/one", "x-default": "en/one"} {
			if strings.Count(text, fmt.Sprintf(`<xhtml:link rel="alternate" hreflang=%q href="https://example.com/%s">`, language, path)) != 2 {
				t.Errorf("both translations should name %s in %s", language, text)
			}
		}
		s.Anybody().Do("GET /api/public/sitemap.xml?page=2").Missing()
	})
}

func TestPast50000AddressesTheSitemapIsAnIndex(t *testing.T) {
	s := apitest.OnSQLite(t)
	admin, reader := s.Admin(), s.Anybody()
	admin.Collection("posts")
	admin.Publish("posts", `{"slug":"a","data":{}}`)
	c, err := s.Schema.Collection(t.Context(), s.Operator("default"), "posts")
	if err != nil {
		t.Fatal(err)
	}
	s.Exec(fmt.Sprintf(`WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 50000)
		INSERT INTO %[1]s (id, site_id, slug, status, locale, translation_group, version, created_at, updated_at, published_at, live_updated_at)
		SELECT id || i, site_id, slug || i, status, locale, id || i, 1, created_at, updated_at, published_at, live_updated_at FROM %[1]s, n`, c.Table))
	index := sitemap.NewSitemapIndex()
	if _, err := index.ReadFrom(strings.NewReader(fetch(t, reader, "/api/public/sitemap.xml"))); err != nil || len(index.URLs) != 2 {
		t.Fatal(err, index.URLs)
	}
	first, second := addressesIn(t, fetch(t, reader, index.URLs[0].Loc)), addressesIn(t, fetch(t, reader, index.URLs[1].Loc))
	if all := contracts.Distinct(slices.Concat(first, second)); len(first) != 50_000 || len(all) != 50_001 {
		t.Errorf("the parts have %d and %d addresses", len(first), len(second))
	}
}

func TestALargeSitesSitemapIsInPartsThatKeepTranslationsTogether(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := s.Admin(), s.Anybody()
		admin.Collection("posts")
		admin.Collection("empty")
		admin.Publish("posts", `{"slug":"a","data":{}}`)
		// Pairs of translations, of which one in a hundred is published. One pair has the 10,000th row and the next.
		s.Exec(`WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 99999)
			INSERT INTO ec_posts_1 (id, site_id, slug, status, locale, translation_group, version, created_at, updated_at, published_at, live_updated_at)
			SELECT id || i, site_id, slug || i, CASE WHEN i / 2 % 100 = 99 THEN status ELSE 'draft' END, CASE WHEN i % 2 = 0 THEN 'en' ELSE 'de' END,
				id || (100000 + i / 2), 1, created_at, updated_at, published_at, live_updated_at FROM ec_posts_1, n;
			ANALYZE ec_posts_1`)
		index := sitemap.NewSitemapIndex()
		if _, err := index.ReadFrom(strings.NewReader(fetch(t, reader, "/api/public/sitemap.xml"))); err != nil || len(index.URLs) != 10 {
			t.Fatal(err, index.URLs)
		}
		var all []string
		paired := 0
		for _, part := range index.URLs {
			text := fetch(t, reader, part.Loc)
			all, paired = append(all, addressesIn(t, text)...), paired+strings.Count(text, "x-default")
		}
		if len(all) != 1001 || len(contracts.Distinct(all)) != 1001 || paired != 1000 {
			t.Errorf("they have %d addresses, %d of them with their translation", len(all), paired)
		}
		reader.Do("GET /api/public/sitemap.xml?page=11").Missing()
	})
}

func TestRobotsFollowsTheSettings(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, ours := s.Admin(), apitest.Origin+"/api/public/sitemap.xml"
		for _, step := range [][2]string{
			{`{}`, "true true true [" + ours + "]"},
			{`{"seo":{"robotsTxt":"\ufeffUser-agent: *\r\nDisallow: /inner\r\n","disallowAiTraining":true}}`, "true false false [" + ours + "]"},
			{`{"seo":{"robotsTxt":"sitemap: https://example.com/own.xml","disallowAiTraining":null}}`, "true true true [https://example.com/own.xml]"},
			{`{"staging":true}`, "false false false []"},
		} {
			admin.OK("POST /api/settings", step[0])
			robots, err := robotstxt.FromString(fetch(t, s.Anybody(), "/api/public/robots.txt"))
			if err != nil {
				t.Fatal(err)
			}
			if got := fmt.Sprint(robots.TestAgent("/", "Reader"), robots.TestAgent("/inner", "Reader"), robots.TestAgent("/", "GPTBot"), robots.Sitemaps); got != step[1] {
				t.Errorf("after %s: got %s, want %s", step[0], got, step[1])
			}
		}
	})
}
