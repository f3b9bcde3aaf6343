package search_test

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func articles(s *apitest.Server) apitest.Client {
	admin := s.Admin()
	admin.Collection("posts", `title string "searchable":true`, `body text "searchable":true`)
	return admin
}

func write(admin apitest.Client, title, body string) string {
	return admin.Publish("posts", `{"data":{"title":%q,"body":%q}}`, title, body)
}

// finds compares the titles of the hits, in any order.
func finds(t *testing.T, client apitest.Client, words, more string, want ...string) {
	t.Helper()
	got := client.OK("GET /api/search?q=" + url.QueryEscape(words) + more).Texts("items.#.title")
	if slices.Sort(got); !slices.Equal(got, want) {
		t.Errorf("%s%s found %q, want %q", words, more, got, want)
	}
}

func TestThePublicFindsLiveValuesAndEditorsDraftsWhenTheyAsk(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := articles(s), s.Anybody()
		post := write(admin, "apple", "")
		admin.OK("PUT "+post, `{"data":{"title":"pear"}}`)
		admin.Create("posts", `{"data":{"title":"plum"}}`)
		const all = "apple OR pear OR plum"
		finds(t, reader, all, "", "apple")
		finds(t, admin, all, "", "apple")
		finds(t, admin, all, "&status=draft", "pear", "plum")
		reader.Do("GET /api/search?q=pear&status=draft").Forbidden()
		s.As(contracts.Subscriber).Do("GET /api/search?q=pear&status=all").Forbidden()
		admin.OK("GET /api/public/search?q=pear&status=draft").Has("items", "[]")

		admin.OK("POST " + post + "/publish")
		finds(t, reader, all, "", "pear")
		finds(t, admin, all, "&status=draft", "plum")
		finds(t, admin, all, "&status=all", "pear", "plum")
		admin.OK("POST " + post + "/unpublish")
		finds(t, reader, all, "")
		admin.OK("DELETE " + post)
		finds(t, admin, all, "&status=all", "plum")
	})
}

func TestEveryScriptIsFoundAndPunctuationMeansNothing(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := articles(s)
		for title, body := range map[string]string{
			"ja": "明日は東京で会議です", "zh": "我们在北京大学学习", "ko": "서울에서 만나요", "th": "ภาษาไทยง่าย", "ar": "مَرْحَبًا بالعالم", "ru": "Ёлка в МОСКВЕ",
			"hi": "नमस्ते दुनिया", "de": "Die Straße zum Café", "en": "She was running to O'Brien's C++ class",
		} {
			write(admin, title, body)
		}
		for words, want := range map[string]string{
			"東京": "ja", "会議": "ja", "東京 会議": "ja", "東京で会議": "ja", "京": "ja zh", "京都": "", "大学": "zh", "서울": "ko", "ไทย": "th", "مرحبا": "ar", "москве": "ru",
			"दुनिया": "hi", "STRASSE cafe": "de", "runs": "en", "runn": "en", "o'brien": "en", "class café": "", "class OR café": "de en",
			`"unclosed (AND) * NEAR/ -: \ ' & | ! <-> %`: "", `"running"*`: "en", "OR": "", "title:class": "", "...": "",
		} {
			finds(t, s.Anybody(), words, "", strings.Fields(want)...)
		}
		admin.Do("GET /api/search").Invalid("q")
		admin.Do("GET /api/search?q=" + strings.Repeat("a", 201)).Invalid("q")
		admin.Do("GET /api/search?q=a&cursor=x").Refused(400, "INVALID_CURSOR")
	})
}

func TestHitsAreRankedPagedAndShownWhereTheyMatch(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := articles(s), s.Anybody()
		write(admin, "Otter <b>", "Nothing else")
		write(admin, "Often", "otter otter otter otter")
		write(admin, "Once", `<script>alert(1)</script> & an otter, `+strings.Repeat("and more words ", 30))
		if order := fmt.Sprint(reader.Walk("/api/public/search?q=otter&limit=1", "title")); order != "[Otter <b> Often Once]" {
			t.Errorf("the order is %s", order)
		}
		snippets := reader.OK("GET /api/search?q=otter").Texts("items.#.snippet")
		if snippets[0] != "<mark>Otter</mark> &lt;b&gt;" || !strings.HasPrefix(snippets[2], "&lt;script&gt;alert(1)&lt;/script&gt; &amp; an <mark>otter</mark>, and") {
			t.Errorf("got %q", snippets)
		}
		reader.OK("GET /api/search/suggest?q=ot").Has("items.#.title", `["Otter <b>"]`)
		finds(t, reader, "otter", "&locale=fr")
		finds(t, reader, "otter", "&collections=none")
	})
}

func TestEveryMatchOfACommonWordIsReachedOnce(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := articles(s)
		for n := range 270 {
			write(admin, []string{"otter", "other"}[min(n%30, 1)], strings.Repeat("otter ", 1+n%3))
		}
		titles, ids := admin.Walk("/api/search?q=otter&limit=100", "title"), admin.Walk("/api/search?q=otter&limit=70", "id")
		if slices.Sort(ids); len(ids) != 270 || len(slices.Compact(ids)) != 270 || slices.Index(titles, "other") != 9 || slices.Contains(titles[9:], "otter") {
			t.Errorf("got %d hits: %v", len(ids), titles)
		}
	})
}

func TestTheIndexFollowsTheSchemaAndKeepsToItsSite(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		const note = "PUT /api/schema/collections/posts/fields/note"
		s.AddSite("rival")
		admin, reader := s.Admin(), s.Anybody()
		admin.Collection("posts", "title string", "note text")
		admin.Publish("posts", `{"data":{"title":"A","note":"otter"}}`)
		admin.Do("POST /api/search/enable", `{"collection":"posts","enabled":true}`).Invalid("collection")
		reader.Do("GET /api/public/content/posts?q=otter").Refused(400, "SEARCH_NOT_ENABLED")

		admin.OK(note, `{"searchable":true}`)
		finds(t, reader, "otter", "", "A")
		finds(t, admin, "otter", "&site=rival")
		admin.OK("GET /api/search/stats").Has("collections", `{"posts":{"indexed":1}}`)
		admin.OK(note, `{"private":true}`)
		finds(t, reader, "otter", "")
		admin.OK(note, `{"private":false}`)
		admin.OK("POST /api/search/enable", `{"collection":"posts","enabled":false}`)
		finds(t, reader, "otter", "")
		admin.OK("POST /api/search/enable", `{"collection":"posts","enabled":true}`).Has("indexed", "1")
		s.Exec("DELETE FROM _pilcrow_search")
		admin.OK("POST /api/search/rebuild", `{"collection":"posts"}`).Has("indexed", "1")

		admin.OK("PUT /api/schema/collections/posts", `{"delivery":"token"}`)
		finds(t, reader, "otter", "")
		finds(t, s.Member("default", contracts.Admin, contracts.ScopeMediaRead), "otter", "")
		finds(t, s.As(contracts.Subscriber), "otter", "", "A")
	})
}
