package menus_test

import (
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const menu = "/api/menus/main"

func TestReadersGetATreeOfLinksThatWork(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := s.Admin(), s.Anybody()
		admin.Collection("pages", "title string")
		admin.OK("PUT /api/schema/collections/pages", `{"urlPattern":"/{locale}/{slug}"}`)
		about, draft := admin.Publish("pages", `{"data":{"title":"About"}}`), admin.Create("pages", `{"data":{"title":"Soon"}}`)
		admin.Publish("pages", `{"locale":"fr","translationOf":%q,"data":{"title":"À propos"}}`, apitest.ID(about))
		admin.OK("POST /api/menus", `{"name":"main","label":"Main"}`)
		add := func(body string, args ...any) string {
			return admin.OK("POST "+menu+"/items", append([]any{body}, args...)...).Text("id")
		}
		parent := add(`{"type":"page","label":"About","referenceId":%q}`, apitest.ID(about))
		add(`{"type":"taxonomy","label":"Go","parentId":%q,"referenceId":%q}`, parent, admin.OK("POST /api/taxonomies/tag/terms", `{"label":"Go"}`).Text("term.id"))
		add(`{"type":"custom","label":"Under","customUrl":"#top","parentId":%q}`, add(`{"type":"page","label":"Soon","referenceId":%q}`, apitest.ID(draft)))
		add(`{"type":"collection","label":"All","referenceCollection":"pages"}`)

		reader.OK("GET /api/public/menus/main").Has("item.items.#.[url,children.#.url]", `[["/en/about",["/tag/go"]],["/pages",[]]]`)
		admin.OK("POST "+menu+"/translations", `{"locale":"fr","label":"Principal"}`).Has("items.#", "5")
		reader.OK("GET /api/public/menus/main?locale=fr").Has("item.[label,items.0.url,items.0.children.#]", `["Principal","/fr/%C3%A0-propos",1]`)
		reader.OK("GET /api/public/menus/main?locale=de").Has("item.label", `"Main"`)
		admin.Do("DELETE "+menu).Refused(400, "AMBIGUOUS_LOCALE")
		admin.OK("DELETE " + menu + "/items/" + parent + "?locale=en")
		admin.OK("GET /api/menus").Has("#.itemCount", "[3,5]")
	})
}

func TestABadItemIsRefused(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("rival")
		admin, rival := s.Admin(), s.Member("rival", contracts.Admin)
		admin.Collection("posts", "title string")
		rival.Collection("posts", "title string")
		admin.OK("POST /api/menus", `{"name":"main","label":"Main"}`)
		for rest, path := range map[string]string{
			`"type":"custom","customUrl":"javascript:alert(1)"`: "customUrl", `"type":"custom","customUrl":"//evil.example"`: "customUrl",
			`"type":"custom","url":"/"`: "url", `"type":"link"`: "type", `"type":"custom","parentId":"none"`: "parentId",
			`"type":"page","referenceId":"x"`: "referenceCollection", `"type":"taxonomy","referenceId":"x"`: "referenceId",
			`"type":"post","referenceId":"` + apitest.ID(rival.Publish("posts", `{"data":{"title":"T"}}`)) + `"`: "referenceId",
		} {
			admin.Do("POST "+menu+"/items", `{"label":"L",`+rest+`}`).Invalid(path)
		}
		a := admin.OK("POST "+menu+"/items", `{"type":"custom","label":"A"}`).Text("id")
		b := admin.OK("POST "+menu+"/items", `{"type":"custom","label":"B","parentId":%q}`, a).Text("id")
		admin.Do("PUT "+menu+"/items/"+a, `{"parentId":%q}`, b).Invalid("parentId")
		admin.OK("POST "+menu+"/reorder", `{"items":[{"id":%q,"parentId":%q,"sortOrder":1},{"id":%[2]q,"parentId":null,"sortOrder":0}]}`, a, b).Has("#.label", `["B","A"]`)
	})
}
