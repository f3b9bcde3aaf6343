package content_test

import (
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestTheOverviewSpansTheCollectionsThatSomebodyMayRead(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		var paths []string
		for _, collection := range []string{"posts", "pages", "payroll"} {
			admin.Collection(collection, "title string")
			paths = append(paths, admin.Publish(collection, `{"data":{"title":"Über %s"}}`, collection))
			s.Advance(time.Minute)
		}
		admin.OK("DELETE " + admin.Create("pages", `{"data":{"title":"Trashed"}}`))
		admin.OK("PUT "+paths[0], `{"data":{"title":"Unseen"}}`)
		admin.OK("GET /api/entries").Has("items.#.collection", `["posts","payroll","pages"]`).
			Has("items.0.[title,path,hasDraft]", `["Über posts","/posts/%C3%BCber-posts",true]`)
		admin.OK("GET /api/entries?limit=1&q=%C3%BCBER+PA").Has("items.#.collection", `["payroll"]`)

		admin.OK("POST "+paths[0]+"/schedule", `{"scheduledAt":"2091-01-01T00:00:00Z"}`)
		admin.OK("POST "+admin.Create("pages", `{"data":{"title":"Sooner"}}`)+"/schedule", `{"scheduledAt":"2090-01-01T00:00:00Z"}`)
		admin.OK("GET /api/entries?scheduled=true").Has("items.#.title", `["Sooner","Über posts"]`)

		writer := s.As(contracts.Contributor)
		role := admin.OK("POST /api/roles", `{"name":"Desk","baseRole":20,"collections":{"payroll":{"role":0},"pages":{"role":10},"posts":{"role":40}}}`).Text("item.id")
		admin.OK("PUT /api/users/"+writer.ID, `{"customRoleId":%q}`, role)
		writer.OK("GET /api/entries").Has("items.#.collection", `["posts"]`)
		const publishing = `.#(%"content:publish*")#`
		writer.OK("GET /api/manifest").Has("permissions"+publishing, `[]`).Has("collections.posts.permissions"+publishing, `["content:publish_any","content:publish_own"]`)
	})
}

func TestAListShowsTheTranslationsThatSomebodyMayRead(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "title string")
		admin.Create("posts", `{"locale":"fr","translationOf":%q,"data":{"title":"Salut"}}`, apitest.ID(admin.Publish("posts", `{"data":{"title":"Hi"}}`)))
		const list = "GET /api/content/posts?locale=en&includeTranslations=true"
		admin.OK(list).Has("items.0.translations.#", "2")
		s.As(contracts.Subscriber).OK(list).Has("items.0.translations.#.locale", `["en"]`)
	})
}
