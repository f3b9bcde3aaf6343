package roles_test

import (
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func holder(s *apitest.Server, admin apitest.Client, role string) (apitest.Client, string) {
	member, id := s.As(contracts.Subscriber), admin.OK("POST /api/roles", role).Text("item.id")
	admin.OK("PUT /api/users/"+member.ID, `{"customRoleId":%q}`, id)
	return member, "/api/roles/" + id
}

func TestACustomRoleHasOtherRightsInEachCollection(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		for _, slug := range []string{"news", "pages", "payroll"} {
			admin.Collection(slug, `title string "searchable":true`, "cover image")
		}
		admin.Field("news", `pay reference "validation":{"targetCollection":"payroll"}`).OK()
		admin.OK("PUT /api/schema/collections/payroll", `{"commentsEnabled":true}`)
		image := admin.Image()
		pay := admin.Publish("payroll", `{"data":{"title":"secret","cover":%q}}`, image)
		admin.OK("POST /api/comments/payroll/secret", `{"authorName":"A","authorEmail":"a@example.com","body":"secret"}`)
		story := admin.Create("news", `{"data":{"title":"Story"},"references":{"pay":[%q]}}`, apitest.ID(pay))
		page := admin.Create("pages", `{"data":{"title":"Page"}}`)
		member, role := holder(s, admin, `{"name":"Newsroom","collections":{"news":{"role":40},"payroll":{"role":0}}}`)

		member.OK("PUT "+story, `{"data":{"title":"Edited"},"references":{"pay":[]}}`)
		member.OK("POST " + story + "/publish")
		admin.OK("GET "+story).Has("item.references.pay.children.#", "1")
		member.Do("PUT "+story, `{"references":{"pay":[%q]}}`, apitest.ID(pay)).Missing()
		member.Do("GET " + page).Missing()
		member.Do("POST /api/content/pages", `{"data":{}}`).Forbidden()
		member.Do("GET /api/schema").Forbidden()
		member.OK("GET /api/manifest").Has("collections.@keys", `["news"]`)

		admin.OK("PUT "+role, `{"baseRole":40}`)
		member.OK("PUT "+page, `{"data":{"title":"Edited"}}`)
		member.Do("PUT "+pay, `{"data":{}}`).Refused(404, "COLLECTION_NOT_FOUND")
		member.Do("GET /api/revisions/"+admin.OK("GET "+pay).Text("item.liveRevisionId")).Refused(404, "COLLECTION_NOT_FOUND")
		for _, path := range []string{story, "/api/search?q=secret&status=all", "/api/admin/comments", "/api/media/" + image + "/usage"} {
			if body := member.OK("GET " + path).Body; strings.Contains(body, "secret") {
				t.Errorf("%s shows %s", path, body)
			}
		}
	})
}

func TestHiddenAndReadOnlyFieldsAreKeptThroughEveryWrite(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("wares", `title string "searchable":true`, "price integer", `cost string "indexed":true,"searchable":true,"required":true`)
		ware := admin.Publish("wares", `{"data":{"title":"Cup","price":1,"cost":"secret"}}`)
		first := admin.OK("GET " + ware).Text("item.liveRevisionId")
		admin.OK("PUT "+ware, `{"data":{"price":2,"cost":"secret too"}}`)
		member, role := holder(s, admin, `{"name":"Copy","baseRole":40,"collections":{"wares":{"hiddenFields":["cost"],"readOnlyFields":["price"]}}}`)
		admin.OK("PUT /api/schema/collections/wares/fields/cost", `{"slug":"outlay"}`)
		admin.OK("GET "+role).Has("item.collections.wares.hiddenFields", `["outlay"]`)

		admin.Do("PUT /api/schema/collections/wares", `{"titleField":"outlay"}`).Invalid("titleField")
		member.Do("PUT "+ware, `{"data":{"price":3}}`).Refused(403, "FORBIDDEN", "price")
		member.Do("POST /api/content/wares", `{"data":{"price":3}}`).Refused(403, "FORBIDDEN", "price")
		member.Do("PUT "+ware, `{"data":{"outlay":"secret too"}}`).Invalid("outlay")
		member.Do(`GET /api/content/wares?fieldFilters={"outlay":"secret"}&orderBy=outlay`).Invalid("fieldFilters.outlay", "orderBy")
		seen := member.OK("PUT "+ware, `{"data":{"title":"Mug","price":2}}`).Body + member.OK("POST /api/revisions/"+first+"/restore").Body +
			member.OK("POST "+ware+"/duplicate").Body + member.OK("POST /api/content/wares", `{"data":{"title":"New"}}`).Body
		for _, path := range []string{ware, ware + "/compare", ware + "/revisions", "/api/revisions/" + first, "/api/content/wares", "/api/manifest"} {
			seen += member.OK("GET " + path).Body
		}
		if member.OK("GET /api/search?q=secret&status=all").Has("items", "[]"); strings.Contains(seen, "secret") || strings.Contains(seen, "outlay") {
			t.Errorf("the member saw %s", seen)
		}
		member.OK("POST " + ware + "/publish")
		admin.OK("GET "+ware).Has("item.data", `{"outlay":"secret too","price":2,"title":"Cup"}`)
	})
}

func TestARoleIsCheckedAndIsNotTakenFromItsHolders(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("rival")
		admin := s.Admin()
		admin.Collection("posts", "title string")
		admin.Do("POST /api/roles", `{"name":"X","baseRole":50,"collections":{"none":{},"posts":{"role":50,"hiddenFields":["title","none"]}}}`).
			Invalid("baseRole", "collections.none", "collections.posts.role", "collections.posts.hiddenFields", "collections.posts.hiddenFields.1")
		admin.Do("POST /api/roles", `{"name":"X","collections":{"posts":{"hidden":["x"]}}}`).Invalid("collections.posts.hidden")
		member, role := holder(s, admin, `{"name":"Copy","baseRole":30}`)
		user := "PUT /api/users/" + member.ID
		admin.Do("POST /api/roles", `{"name":" copy"}`).Refused(409, "CONFLICT")
		admin.Do(user, `{"customRoleId":%q}`, s.Member("rival", contracts.Admin).OK("POST /api/roles", `{"name":"Copy"}`).Text("item.id")).Invalid("customRoleId")
		admin.Do("PUT /api/users/"+admin.ID, `{"customRoleId":%q}`, apitest.ID(role)).Refused(400, "SELF_ROLE_CHANGE")
		admin.Do("DELETE "+role).Refused(409, "CONFLICT")
		admin.Do(user, `{"role":30}`).Invalid("customRoleId")
		admin.OK(user, `{"role":30,"customRoleId":%q}`, apitest.ID(role)).Has("item.customRoleId", `"`+apitest.ID(role)+`"`)
		admin.OK(user, `{"role":20}`).Has("item.customRoleId", "null")
		admin.OK("DELETE " + role)
	})
}
