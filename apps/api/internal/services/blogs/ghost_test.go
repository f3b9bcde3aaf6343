package blogs_test

import (
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const ghostExport = `{"db":[{"meta":{"version":"5.80.0"},"data":{
	"posts":[
		{"id":"1","uuid":"a","slug":"open","title":"Open","type":"post","status":"published","visibility":"public","published_at":"2019-05-06T07:08:09.000Z",
			"custom_excerpt":"Brief","feature_image":"__GHOST_URL__/content/images/cat.png","html":"<p>Hello</p><img src=\"__GHOST_URL__/content/images/size/w600/cat.png\">"},
		{"id":"2","uuid":"b","slug":"members","title":"Members","type":"post","status":"published","visibility":"members","html":"<p>zebrafish</p>"},
		{"id":"3","uuid":"c","slug":"paid-later","title":"Paid","type":"post","status":"scheduled","visibility":"paid","published_at":"2019-01-01T00:00:00.000Z","html":"<p>zebrafish</p>"},
		{"id":"4","uuid":"d","slug":"teaser","title":"Teaser","type":"post","status":"published","visibility":"public","html":"<p>Free</p><!--kg-gated-block:begin nonMember:false--><p>zebrafish</p><!--kg-gated-block:end-->"},
		{"id":"5","uuid":"e","slug":"mailed","title":"Mailed","type":"post","status":"sent","visibility":"public","html":"<p>zebrafish</p>"},
		{"id":"6","uuid":"f","slug":"about","title":"About","type":"page","status":"published","visibility":"public","html":"<p>Us</p>"}],
	"tags":[{"id":"t","slug":"news","name":"News"},{"id":"u","slug":"hash-zebrafish","name":"#zebrafish","visibility":"internal"}],
	"posts_tags":[{"post_id":"1","tag_id":"t"},{"post_id":"1","tag_id":"u"}],
	"users":[{"id":"x","slug":"desk","name":"News desk","email":"zebrafish@old.example"}],"posts_authors":[{"post_id":"1","author_id":"x"}],
	"settings":[{"key":"title","value":"Old blog"},{"key":"navigation","value":"[{\"label\":\"About\",\"url\":\"/about/\"}]"}]}}]}`

func TestAGhostExportComesInAndWhatWasForMembersStaysUnpublished(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s, old, hits := oldSite(t, s)
		report := s.Import(ghostExport, contracts.ImportOptions{SourceURL: old})
		apitest.Says(t, apitest.Omitted(report), "visibility members [Members]", "visibility paid", "internal tags")
		reader, cat := s.Anybody(), s.Admin().OK("GET /api/media").Has("items.#", "1").JSON("items.0.id")
		posts := reader.OK("GET /api/public/content/posts").
			Has("items.#.[slug,publishedAt,data.excerpt,bylines.0.displayName,data.featured_image.id,data.content.1.asset._ref]",
				`[["open","2019-05-06T07:08:09.000Z","Brief","News desk",`+cat+","+cat+"]]")
		tags := reader.OK("GET /api/public/taxonomies/tag").Has("item.terms.#.label", `["News"]`)
		if strings.Contains(posts.Body+tags.Body, "zebrafish") || hits.Load() != 1 {
			t.Errorf("after %d fetches, readers get %s %s", hits.Load(), posts.Body, tags.Body)
		}
		reader.OK("GET /api/public/content/pages/about")
		reader.OK("GET /api/public/menus/primary").Has("item.items.#.label", `["About"]`)
		apitest.Says(t, reader.OK("GET /api/public/resolve?path=/open/").Body, `"/posts/open"`)
		if again := s.Import(ghostExport, contracts.ImportOptions{}); again.Entries != (contracts.Tally{Existing: 6}) {
			t.Errorf("a second import has %+v", again.Entries)
		}
	})
}

func TestNothingOfAPrivateGhostSiteIsPublished(t *testing.T) {
	s := apitest.OnSQLite(t)
	s.Import(strings.Replace(ghostExport, `"settings":[`, `"settings":[{"key":"is_private","value":"true"},`, 1), noMedia)
	s.Anybody().OK("GET /api/public/content/posts").Has("items", "[]")
}
