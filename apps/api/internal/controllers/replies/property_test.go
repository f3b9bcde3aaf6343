package replies_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// In a request, <a|b> stands for one of those, and <@kind> for the id of a thing of that kind.
var choice = regexp.MustCompile(`<([^<>]*)>`)

const (
	anEntry  = "/api/content/<posts/<@posts>|people/<@people>>"
	aPost    = "/api/content/posts/<@posts>"
	aSlug    = `<a|b|c>`
	aLocale  = `<en|en|de>`
	aWord    = `<otter|heron|pike|stoat>`
	someText = `[{"_type":"block","children":[{"_type":"span","text":"` + aWord + `"}]},{"_type":"image","asset":{"_ref":"<@media>"}}]`
)

// writes holds a request, its body, and the kind of thing that it makes.
var writes = [][3]string{
	{"POST /api/content/posts", `{"slug":"` + aSlug + `","locale":"` + aLocale + `","data":{"title":"` + aWord + `"},"references":{"author":["<@people>"]}}`, "posts"},
	{"POST /api/content/posts", `{"slug":"` + aSlug + `","locale":"de","translationOf":"<@posts>","data":{"title":"` + aWord + `"}}`, "posts"},
	{"POST /api/content/people", `{"slug":"` + aSlug + `","locale":"` + aLocale + `","data":{"title":"` + aWord + `"}}`, "people"},
	{"POST /api/content/people", `{"locale":"de","translationOf":"<@people>","data":{"title":"` + aWord + `"}}`, "people"},
	{"POST " + aPost + "/duplicate", "", "posts"},
	{"POST " + anEntry + "/publish"}, {"POST " + anEntry + "/publish"}, {"POST " + anEntry + "/publish"}, {"POST " + anEntry + "/publish"}, {"POST " + aPost + "/publish"},
	{"POST " + anEntry + "/<unpublish|discard-draft|restore>"},
	{"DELETE " + anEntry + "<||/permanent>"},
	{"PUT " + anEntry, `{"data":{"title":"` + aWord + `"}}`},
	{"PUT " + anEntry, `{<"slug":"` + aSlug + `"|"publishedAt":"202<1|2|3>-01-01T00:00:00Z"|"authorId":<null|"<@members>">>}`},
	{"PUT " + aPost, `{"data":{"rank":<1|2|3>,"cover":"<@media>","body":` + someText + `}}`},
	{"PUT " + aPost, `{"references":{"author":[<"<@people>"|"<@people>"|>]}}`},
	{"PUT /api/content/people/<@people>", `{"references":{"posts":[<"<@posts>"|"<@posts>","<@posts>"|>]}}`},
	{"PUT " + aPost, `{<"taxonomies":{"category":["<@terms>"]}|"bylines":[<{"bylineId":"<@bylines>"}|>]|"seo":{"noIndex":<true|false>,"image":"<@media>"}>}`},
	{"POST " + aPost + "/terms/category", `{"termIds":["<@terms>"]}`},
	{"POST /api/taxonomies/category/terms", `{"label":"` + aWord + `"<|,"locale":"de","translationOf":"<@terms>">}`, "terms"},
	{"PUT /api/taxonomies/category/terms/<@terms>", `{<"label":"` + aWord + `"|"slug":"` + aWord + `"|"parentId":<null|"<@terms>">>}`},
	{"DELETE /api/taxonomies/category/terms/<@terms>"},
	{"PUT /api/taxonomies/category", `{"label":"` + aWord + `"}`},
	{"POST /api/admin/bylines", `{"displayName":"` + aWord + `"<|,"userId":"<@members>">}`, "bylines"},
	{"PUT /api/admin/bylines/<@bylines>", `{<"displayName":"` + aWord + `"|"userId":<null|"<@members>">|"avatarMediaId":"<@media>">}`},
	{"DELETE /api/admin/bylines/<@bylines>"},
	{"PUT /api/media/<@media>", `{"alt":"` + aWord + `"}`},
	{"DELETE /api/media/<@media>?force=true"},
	{"POST /api/menus/main/items", `{"label":"L",<"type":"post","referenceId":"<@posts>"|"type":"taxonomy","referenceId":"<@terms>">}`},
	{"POST /api/menus/main/translations", `{"locale":"de"}`},
	{"PUT /api/sections/foot", `{"content":` + someText + `}`},
	{"POST /api/widget-areas/side/widgets", `{"type":"content","content":` + someText + `}`},
	{"POST /api/redirects", `{"source":"/posts/` + aSlug + `","destination":"/` + aWord + `"}`, "redirects"},
	{"DELETE /api/redirects/<@redirects>"},
	{"POST /api/settings", `{<"title":"` + aWord + `"|"staging":<true|false>|"localeFallbacks":<{}|{"de":["en"]}>|"defaultLocale":"` + aLocale + `">}`},
	{"PUT /api/schema/collections/<posts|people>", `{<"delivery":"<public|public|public|none>"|"supports":["drafts"<|,"revisions">,"seo"]|"urlPattern":"<|/{locale}>/posts/{slug}">}`},
	{"PUT /api/schema/collections/posts/fields/<rank|cover|author>", `{"private":<true|false|false>}`},
}

var reads = []string{
	"content/posts/a", "content/posts/b?locale=de", "content/posts/c?locale=en", "content/posts/b?expand=author.posts&format=html", "content/people/a?expand=posts", "content/people/b?expand=posts&locale=de",
	"content/posts/<@posts>?expand=author", "content/posts", "content/posts?locale=de&expand=author", "content/posts?term[category]=otter,heron", "content/posts?q=pike&sort=slug",
	"content/people?limit=2", "menus/main", "menus/main?locale=de", "taxonomies/category", "sections/foot", "widget-areas/side",
	"resolve?path=/posts/a", "resolve?path=/posts/b&locale=de", "resolve?path=/de/posts/c", "feeds/posts.atom", "sitemap.xml", "robots.txt",
}

type walk struct {
	random *rand.Rand
	things map[string][]string
}

func (w walk) fill(text string) string {
	for choice.MatchString(text) {
		text = choice.ReplaceAllStringFunc(text, func(match string) string {
			choices := strings.Split(strings.Trim(match, "<>"), "|")
			if kind, isKind := strings.CutPrefix(choices[0], "@"); isKind {
				choices = append([]string{"none"}, w.things[kind]...)
				choices = choices[max(min(1, len(choices)-1), len(choices)-6):]
			}
			return choices[w.random.IntN(len(choices))]
		})
	}
	return text
}

func furnish(admin apitest.Client) {
	admin.Collection("people", "title string")
	admin.Collection("posts", `title string "searchable":true`, `rank integer "translatable":false`, "cover image", "body portableText")
	admin.OK("POST /api/relations", `{"slug":"wrote","parentCollection":"people","childCollection":"posts","parentLabel":"P","childLabel":"C"}`)
	admin.Field("people", `posts reference "validation":{"relation":"wrote","relationSide":"parent"}`).OK()
	admin.Field("posts", `author reference "validation":{"relation":"wrote","relationSide":"child"}`).OK()
	admin.OK("PUT /api/schema/collections/posts", `{"hasSeo":true}`)
	admin.OK("POST /api/settings", `{"locales":["en","de"],"localeFallbacks":{"de":["en"]}}`)
	admin.OK("POST /api/menus", `{"name":"main","label":"Main"}`)
	admin.OK("POST /api/sections", `{"slug":"foot","title":"Foot"}`)
	admin.OK("POST /api/widget-areas", `{"name":"side","label":"Side"}`)
}

func TestCachedAndUncachedRepliesAreIdenticalAfterRandomWrites(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		// The tags are the same on both, so the slower one gets fewer walks.
		seeds := map[bool]uint64{true: 3, false: 1}[s.Database().Dialect == "sqlite"]
		uncached := s.With(apitest.Settings{"cache-mb": "0"})
		succeeded, hits := map[int]bool{}, 0
		for seed := range seeds {
			site := fmt.Sprint("walk", seed)
			s.AddSite(site)
			admin := s.Member(site, contracts.Admin).With("X-Pilcrow-Site", site)
			furnish(admin)
			w := walk{rand.New(rand.NewPCG(seed, 0)), map[string][]string{"members": {admin.ID}}}
			for step := 0; step < 300 && !t.Failed(); step++ {
				if step%40 == 0 {
					w.things["media"] = append(w.things["media"], admin.Image())
				}
				// It begins by making things, and then removes fewer than it makes.
				n := w.random.IntN(len(writes))
				for step < 40 && writes[n][2] == "" && !strings.HasSuffix(writes[n][0], "/publish") || strings.HasPrefix(writes[n][0], "DELETE") && w.random.IntN(3) > 0 {
					n = w.random.IntN(len(writes))
				}
				request, body := w.fill(writes[n][0]), w.fill(writes[n][1])
				reply := admin.Do(request, body)
				if reply.Status >= 500 {
					t.Fatalf("%s %s: %s", request, body, reply.Body)
				} else if reply.Status >= 400 {
					continue
				}
				succeeded[n] = true
				w.things[writes[n][2]] = append(w.things[writes[n][2]], reply.Text("item.id")+reply.Text("term.id")+reply.Text("id"))
				// The other process forgets all that it knows, so its replies come from the database alone.
				uncached.Readings.Ledger.DropAll()
				for _, read := range reads {
					read = "GET /api/public/" + w.fill(read)
					got, want := s.Anybody().With("X-Pilcrow-Site", site).Do(read), uncached.Anybody().With("X-Pilcrow-Site", site).Do(read)
					if got.Status != want.Status || got.Body != want.Body || got.Status >= 500 {
						t.Fatalf("seed %d, step %d: after %s %s\n%s gave\n%s\nwant\n%s", seed, step, request, body, read, got.Body, want.Body)
					}
					if wasHit(got) {
						hits++
					}
				}
			}
		}
		if never := slices.IndexFunc(writes, func(w [3]string) bool { return !succeeded[slices.Index(writes, w)] }); never >= 0 && seeds > 1 || hits < 1000 {
			t.Errorf("the walk proves little: %d hits, and write %d never succeeded", hits, never)
		}
	})
}
