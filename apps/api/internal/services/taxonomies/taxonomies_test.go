package taxonomies_test

import (
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const terms = "/api/taxonomies/category/terms"

func addTerm(admin apitest.Client, label, parentID string) string {
	return admin.OK("POST "+terms, `{"label":%q,"parentId":%q}`, label, parentID).Text("term.id")
}

func TestTermsFormATreeWithNoCycleAndInAnOrder(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("rival")
		admin, rival := s.Admin(), s.Member("rival", contracts.Admin)
		rival.OK("GET /api/taxonomies").Has("taxonomies.#.[name,hierarchical]", `[["category",true],["tag",false]]`)
		music := addTerm(admin, "Music", "")
		jazz, folk := addTerm(admin, "Jazz", music), addTerm(admin, "Folk", music)
		bebop := addTerm(admin, "Jazz", jazz)
		for _, parent := range []string{music, bebop, "none", addTerm(rival, "Theirs", "")} {
			admin.Do("PUT "+terms+"/music", `{"parentId":%q}`, parent).Invalid("parentId")
		}
		admin.Do("DELETE " + terms + "/jazz").Invalid()
		admin.Do("POST /api/taxonomies/tag/terms", `{"label":"x","parentId":%q}`, music).Invalid("parentId")
		admin.Do("PUT /api/taxonomies/category", `{"hierarchical":false,"name":"x"}`).Invalid("name")
		admin.Do("PUT /api/taxonomies/category", `{"hierarchical":false,"collections":["none"]}`).Invalid("collections.0", "hierarchical")

		admin.Do("POST /api/taxonomies/category/reorder", `{"ids":[%q]}`, folk).Invalid("ids.0")
		admin.OK("POST /api/taxonomies/category/reorder", `{"parentId":%q,"ids":[%q]}`, music, folk)
		addTerm(admin, "東京", music)
		admin.OK("GET "+terms).Has("terms.0.children.#.slug", `["folk","jazz","東京"]`).Has("terms.0.children.1.children.0.slug", `"jazz-1"`)
		admin.OK("GET "+terms+"/%E6%9D%B1%E4%BA%AC").Has("term.[parentId,count]", `["`+music+`",0]`)
	})
}

func TestEntriesAreListedByTermsAndThoseUnderThemAndCountedWhileLive(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		const list = "GET /api/public/content/posts?"
		admin, reader := s.Admin(), s.Anybody()
		admin.Collection("posts", "title string")
		admin.Collection("notes", "title string")
		admin.OK("PUT /api/schema/collections/notes", `{"delivery":"none"}`)
		addTerm(admin, "Jazz", addTerm(admin, "Music", ""))
		tag := admin.OK("POST /api/taxonomies/tag/terms", `{"label":"Live"}`).Text("term.id")
		a := admin.Publish("posts", `{"data":{"title":"A"},"taxonomies":{"category":["jazz"],"tag":["live"]}}`)
		b := admin.Publish("posts", `{"data":{"title":"B"},"taxonomies":{"category":["music"]}}`)
		admin.Publish("notes", `{"data":{"title":"N"},"taxonomies":{"category":["music"]}}`)
		admin.OK("POST " + a + "/duplicate")

		reader.OK(list+"term[category]=music").Has("items.#.slug", `["b","a"]`).Has("items.1.terms.category.#.label", `["Jazz"]`)
		reader.OK(list+"term[category]=music&term[tag]=live,none").Has("items.#.slug", `["a"]`)
		reader.OK(list+"term[tag]=none").Has("items", "[]")
		reader.Do(list + "term[colour]=red").Invalid("term[colour]")
		admin.OK("GET /api/content/posts?term[tag]=live").Has("total", "2")
		admin.OK("GET "+terms).Has("terms.0.[count,children.0.count]", "[2,1]")
		admin.OK("POST " + a + "/unpublish")
		reader.OK("GET /api/public/taxonomies/category").Has("item.terms.0.[count,children.0.count]", "[1,0]")

		rev := admin.OK("GET " + b).Text("_rev")
		admin.Do("POST "+b+"/terms/category", `{"termIds":[%q]}`, tag).Missing()
		admin.Do("PUT "+b, `{"taxonomies":{"tag":["none"]}}`).Invalid("taxonomies.tag.0")
		admin.OK("POST "+b+"/terms/tag", `{"termIds":[%q]}`, tag).Has("terms.#.slug", `["live"]`)
		admin.OK("PUT "+b, `{"_rev":%q,"taxonomies":{"category":[]}}`, rev)
		reader.OK("GET "+apitest.Public(b)).Has("item.terms.@keys", `["tag"]`)
		admin.OK("DELETE /api/taxonomies/tag")
		reader.OK("GET "+apitest.Public(b)).Has("item.terms", "")
	})
}

func TestATermIsShownInTheNearestLocale(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := s.Admin(), s.Anybody()
		admin.Collection("posts", "title string")
		addTerm(admin, "Jazz", addTerm(admin, "Music", ""))
		admin.OK("POST "+terms+"/music/translations", `{"locale":"fr","label":"Musique"}`).Has("term.slug", `"musique"`)
		admin.Do("POST "+terms+"/music/translations", `{"locale":"FR"}`).Refused(409, "CONFLICT")
		admin.OK("POST "+terms+"/jazz/translations", `{"locale":"de"}`)
		admin.Do("PUT "+terms+"/jazz", `{"label":"x"}`).Refused(400, "AMBIGUOUS_LOCALE")
		english := admin.Publish("posts", `{"data":{"title":"A"},"taxonomies":{"category":["music","jazz"]}}`)
		french := admin.Publish("posts", `{"locale":"fr","translationOf":%q,"data":{"title":"F"}}`, apitest.ID(english))

		reader.OK("GET "+apitest.Public(french)).Has("item.terms.category.#.label", `["Musique","Jazz"]`)
		reader.OK("GET /api/public/content/posts?locale=fr&term[category]=musique").Has("items.#", "1")
		reader.OK("GET /api/public/taxonomies/category?locale=fr").Has("item.terms.#.[label,children.0.locale]", `[["Musique","en"]]`)
		admin.OK("DELETE " + terms + "/jazz?locale=en")
		admin.OK("GET "+french+"/terms/category").Has("[terms.#.slug,unresolved.0.availableLocales]", `[["musique"],["de"]]`)
	})
}
