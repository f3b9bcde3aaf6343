package blogs_test

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

var (
	notText = regexp.MustCompile(`(?s)<!--.*?-->|<[a-zA-Z/][^>]*>|\[/?(?:caption|gallery|audio|video|embed)[^\]]*\]`)
	word    = regexp.MustCompile(`[\pL\pN]+`)
)

// texts joins the strings in a value. Those of one paragraph run on, as a word may span several.
func texts(value gjson.Result) (text string) {
	if value.Get("_type").Str == "span" {
		return value.Get("text").Str
	} else if value.Type != gjson.JSON {
		return " " + value.Str + " " + html.UnescapeString(value.Str) + " "
	}
	value.ForEach(func(_, part gjson.Result) bool {
		text += texts(part)
		return true
	})
	return text
}

func checkText(t *testing.T, name, markup string, entry apitest.Reply) {
	t.Helper()
	kept := texts(gjson.Parse(entry.JSON("item.data")))
	for _, said := range word.FindAllString(html.UnescapeString(notText.ReplaceAllString(markup, " ")), -1) {
		if !strings.Contains(kept, said) {
			t.Errorf("%s has lost %q", name, said)
		}
	}
}

func TestThePublicWordPressExportsArriveWithAllTheirText(t *testing.T) {
	for name, want := range map[string]string{
		"theme-unit-test-data": "posts 58/55, pages 21/21, terms 191, comments 33, menus 6, files 37",
		"small-export":         "posts 6/5, pages 5/4",
		"valid-wxr-1.0":        "posts 3/3, pages 3/3",
	} {
		t.Run(name, func(t *testing.T) {
			file := apitest.PublicFile(t, "wxr/"+name+".xml")
			var source struct {
				Items []struct {
					Title   string `xml:"title"`
					Type    string `xml:"post_type"`
					Content string `xml:"http://purl.org/rss/1.0/modules/content/ encoded"`
				} `xml:"channel>item"`
			}
			decoder := xml.NewDecoder(strings.NewReader(file))
			if decoder.Strict = false; decoder.Decode(&source) != nil || len(source.Items) == 0 {
				t.Fatal("the file has no items")
			}
			apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
				rehearsed, err := s.TryImport("default", file, contracts.ImportOptions{}, true)
				if err != nil {
					t.Fatal(err)
				}
				report, admin := s.Import(file, noMedia), s.Admin()
				ids := map[string][]string{}
				var got string
				for _, kind := range []string{"post", "page"} {
					ids[kind] = slices.Sorted(slices.Values(admin.Walk("/api/content/"+kind+"s?", "id")))
					got += fmt.Sprintf("%ss %d/%d, ", kind, len(ids[kind]), len(s.Anybody().Walk("/api/public/content/"+kind+"s?", "id")))
				}
				apitest.Says(t, got+fmt.Sprintf("terms %d, comments %d, menus %d, files %d", report.Terms.Created, report.Comments.Created, report.Menus.Created, rehearsed.Media.Created), want)
				// Ids rise in the order of the file.
				for _, said := range source.Items {
					if left := ids[said.Type]; len(left) > 0 {
						checkText(t, said.Title, said.Title+" "+said.Content, admin.OK("GET /api/content/"+said.Type+"s/"+left[0]))
						ids[said.Type] = left[1:]
					}
				}
				if name == "theme-unit-test-data" {
					admin.OK("GET /api/admin/comments/counts").Has("[approved,pending]", "[30,3]")
					for taxonomy, count := range map[string]int{"category": 68, "tag": 114} {
						if found := strings.Count(admin.OK("GET /api/taxonomies/"+taxonomy+"/terms").Body, `"slug"`); found != count {
							t.Errorf("%s has %d terms, want %d", taxonomy, found, count)
						}
					}
				}
			})
		})
	}
}

func TestThePublicGhostExportArrivesWithAllItsText(t *testing.T) {
	file := apitest.PublicFile(t, "ghost/ghost.json")
	posts := gjson.Get(file, "@dig:posts|0").Array()
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		if report := s.Import(file, noMedia); report.Entries.Created != len(posts) || len(posts) == 0 {
			t.Fatalf("%d of %d posts came", report.Entries.Created, len(posts))
		}
		for _, said := range posts {
			entry := s.Admin().OK("GET /api/content/" + cmp.Or(said.Get("type").Str, "post") + "s/" + said.Get("slug").Str)
			checkText(t, said.Get("slug").Str, said.Get("title").Str+" "+said.Get("html").Str, entry)
		}
	})
}
