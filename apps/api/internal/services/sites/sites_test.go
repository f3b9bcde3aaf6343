package sites_test

import (
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func TestAnOwnerCreatesAndChangesASite(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		owner := s.Owner()
		created := owner.OK("POST /api/sites", `{"slug":"acme","hosts":["Bücher.example.","acme.example:8080"]}`).
			Has("item.[name,number,hosts]", `["acme",2,["acme.example","xn--bcher-kva.example"]]`)
		owner.OK("GET /api/sites/"+created.Text("item.id")).Has("item", created.JSON("item"))
		if member, found, err := s.Accounts.Store.Member(t.Context(), created.Text("item.id"), owner.ID); !found || member.Role != contracts.Admin {
			t.Errorf("its creator is %+v, %v", member, err)
		}

		owner.Do("POST /api/sites", `{"slug":"acme"}`).Refused(409, "CONFLICT", "slug")
		owner.Do("POST /api/sites", `{"slug":"other","hosts":["ACME.example"]}`).Refused(409, "CONFLICT", "hosts")
		owner.Do("POST /api/sites", `{"slug":"Not OK"}`).Invalid("slug")
		owner.Do("PUT /api/sites/acme", `{"name":"","hosts":["https://acme.example/"]}`).Invalid("name", "hosts.0")

		owner.OK("PUT /api/sites/acme", `{"name":"Acme","hosts":["new.example"]}`)
		s.Member("acme", contracts.Admin).OK("POST /api/settings", `{"title":"Welcome","seo":{"googleVerification":"private"}}`)
		s.Anybody().With("Host", "new.example").OK("GET /api/site").
			Has("item.@values|@ugly", `["`+created.Text("item.id")+`","acme","Acme","Welcome","en"]`)
		s.Anybody().With("Host", "acme.example").OK("GET /api/site").Has("item.slug", `"default"`)
		s.Member("acme", contracts.Subscriber).OK("GET /api/site").Has("item.slug", `"acme"`)
		owner.OK("GET /api/sites").Has("items.#.slug", `["default","acme"]`)
	})
}

func TestDeletingASiteLeavesNothingOfIt(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		owner := s.Owner()
		s.AddSite("acme", "acme.example")
		admin := s.Member("acme", contracts.Admin)
		admin.Collection("posts", "title string")
		admin.OK("POST " + admin.Publish("posts", `{"data":{"title":"Mine"}}`) + "/lock")

		owner.Do("DELETE /api/sites/default?force=true").Invalid()
		owner.Do("DELETE /api/sites/acme").Refused(400, "SITE_HAS_CONTENT")
		admin.OK("GET /api/content/posts").Has("total", "1")
		owner.OK("DELETE /api/sites/acme?force=true")

		admin.Do("GET /api/content/posts").Refused(401, "INVALID_TOKEN")
		owner.OK("GET /api/schema/orphans").Has("items", "[]")
		owner.OK("GET /api/audit?instance=true&targetType=site").Has("items.#.[action,details.slug]", `[["site.deleted","acme"]]`)
		s.Admin().Do("GET /api/audit?instance=true").Forbidden()
		owner.OK("POST /api/sites", `{"slug":"acme","hosts":["acme.example"]}`).Has("item.number", "3")
	})
}
