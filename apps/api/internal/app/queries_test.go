package app_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

// TestEachMainRouteMakesAFixedNumberOfQueries counts with one entry and with many. A staff route begins with three:
// its token, its member and its schema's version. A public one is counted thrice: with nothing in memory, without the
// response cache, and with it.
func TestEachMainRouteMakesAFixedNumberOfQueries(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		var statements []string
		uncached := s.With(apitest.Settings{"cache-mb": "0"})
		for _, node := range []*apitest.Server{s, uncached} {
			node.OnQuery(func(statement string) { statements = append(statements, statement) })
		}
		admin, reader, database := s.Admin(), s.Anybody(), s.Database()
		admin.Collection("posts", `title string "searchable":true`, "cover image", "at geo", `related reference "validation":{"targetCollection":"posts","multiple":true}`)
		admin.OK("PUT /api/schema/collections/posts", `{"hasSeo":true,"commentsEnabled":true,"commentsModeration":"none"}`)
		admin.OK("POST /api/menus", `{"name":"main","label":"Main"}`)
		root := admin.OK("POST /api/taxonomies/category/terms", `{"label":"All"}`).Text("term.id")
		first := admin.Publish("posts", `{"data":{"title":"First"}}`)
		var related []string

		for _, count := range []int{1, 40} {
			for n := len(related); n < count; n++ {
				image := admin.Image()
				term := admin.OK("POST /api/taxonomies/category/terms", `{"label":"T","parentId":%q}`, root).Text("term.id")
				byline := admin.OK("POST /api/admin/bylines", `{"displayName":"B%d","avatarMediaId":%q}`, n, image).Text("id")
				post := admin.Publish("posts", `{"data":{"title":"Otter","cover":%q,"at":{"lat":1,"lng":1}},"seo":{"image":%[1]q},
					"taxonomies":{"category":[%q]},"bylines":[{"bylineId":%q}],"references":{"related":[%q]}}`, image, term, byline, apitest.ID(first))
				admin.OK("PUT "+post, `{"data":{"title":"Otter draft"}}`)
				admin.OK("POST /api/menus/main/items", `{"type":"post","label":"P","referenceId":%q}`, apitest.ID(post))
				comment := reader.OK("POST /api/comments/posts/first", `{"authorName":"A","authorEmail":"a@example.com","body":"%d"}`, n).Text("id")
				reader.OK("POST /api/comments/posts/first", `{"authorName":"A","authorEmail":"a@example.com","body":"Re","parentId":%q}`, comment)
				related = append(related, fmt.Sprintf("%q", apitest.ID(post)))
			}
			admin.OK("PUT "+first, `{"references":{"related":[%s]}}`, strings.Join(related, ","))
			admin.OK("POST " + first + "/publish")
			checkPlans(t, database, statements)

			check := func(client apitest.Client, path string, want int) {
				// SQLite is first asked how many entries a filter's other table has.
				if statements = nil; want > 0 && database.Dialect == "sqlite" && regexp.MustCompile(`posts\?(term|near|q)`).MatchString(path) {
					want++
				}
				if client.OK("GET " + path); len(statements) != want {
					t.Errorf("with %d entries, %s made %d queries, want %d:\n%s", count, path, len(statements), want, strings.Join(statements, "\n"))
				}
				checkPlans(t, database, statements)
			}
			if err := uncached.Changes.CatchUp(t.Context()); err != nil {
				t.Fatal(err)
			}
			for path, want := range map[string][3]int{
				"content/posts":                    {5, 1, 0},
				"content/posts/otter":              {5, 1, 0},
				"content/posts?term[category]=all": {6, 2, 0},
				"content/posts?near=1,1&radius=9":  {5, 1, 0},
				"content/posts?q=otter":            {5, 1, 0},
				"content/posts?expand=related":     {7, 3, 0},
				"search?q=otter":                   {4, 3, 3},
				"menus/main":                       {4, 3, 0},
				"taxonomies/category":              {5, 4, 0},
				"resolve?path=/posts/otter":        {7, 3, 0},
			} {
				path = "/api/public/" + path
				s.Readings.Ledger.DropAll()
				check(reader, path, want[0])
				reader.At(uncached).OK("GET " + path)
				check(reader.At(uncached), path, want[1])
				check(reader, path, want[2])
			}
			for path, want := range map[string]int{
				"/api/content/posts":                      8,
				"/api/content/posts/first":                8,
				"/api/search?q=otter&status=draft":        7,
				"/api/comments/posts/first?threaded=true": 8,
				"/api/admin/comments":                     4,
				"/api/taxonomies/category/terms":          6,
				"/api/media?includeUsage=true":            4,
			} {
				check(admin, path, want)
			}
		}
	})
}
