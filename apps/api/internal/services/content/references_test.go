package content_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const titlesOf = "item.references.%s.children.#.title"

// series gives a site series whose parts are posts, each in one series at most, with a field at both ends.
func series(admin apitest.Client) {
	admin.Collection("series", "title string")
	admin.Collection("posts", "title string")
	admin.OK("POST /api/relations", `{"slug":"parts","parentCollection":"series","childCollection":"posts","parentLabel":"S","childLabel":"P","maxParentsPerChild":1}`)
	admin.Field("series", `parts reference "validation":{"relation":"parts"}`).OK()
	admin.Field("posts", `series reference "validation":{"relation":"parts"}`).OK().Has("item.validation.[relationSide,targetCollection,multiple]", `["child","series",false]`)
}

func titled(admin apitest.Client, collection, title string) string {
	return admin.Publish(collection, `{"data":{"title":%q}}`, title)
}

func linking(field string, entries ...string) string {
	return fmt.Sprintf(`{"references":{%q:[%s]}}`, field, strings.Join(contracts.Map(entries, func(path string) string { return `"` + apitest.ID(path) + `"` }), ","))
}

func TestReferencesAreOrderedWaitInTheDraftAndAreSeenFromBothEnds(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		series(admin)
		saga, a, b := titled(admin, "series", "Saga"), titled(admin, "posts", "A"), titled(admin, "posts", "B")
		admin.OK("PUT "+saga, linking("parts", b, a, b)).Has(fmt.Sprintf(titlesOf, "parts"), `["B","A"]`)
		admin.OK("GET "+saga+"/compare").Has("draft.[_references.parts.#,_referencesBaseline.parts]", `[2,[]]`)
		admin.OK("GET "+a+"/references/parts/parents").Has("parents", "[]")
		s.As(contracts.Subscriber).OK("GET "+saga).Has("item.references.parts.children", "[]")

		admin.OK("POST " + saga + "/publish")
		admin.OK("GET "+a).Has(fmt.Sprintf(titlesOf, "series"), `["Saga"]`)
		first := admin.OK("GET "+saga+"/references/parts/children?limit=1").Has("children.#.[title,sortOrder]", `[["B",0]]`)
		admin.OK("GET "+saga+"/references/parts/children?cursor="+first.Text("nextCursor")).Has("children.#.[title,sortOrder]", `[["A",1]]`)
		admin.Do("GET " + saga + "/references/parts/parents").Missing()

		admin.OK("PUT "+saga, linking("parts"))
		admin.OK("POST "+saga+"/discard-draft").Has(fmt.Sprintf(titlesOf, "parts"), `["B","A"]`)
	})
}

func TestADraftDoesNotUndoWhatWasLinkedFromTheOtherEnd(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		series(admin)
		saga, a, b, c := titled(admin, "series", "Saga"), titled(admin, "posts", "A"), titled(admin, "posts", "B"), titled(admin, "posts", "C")
		publish := func(entry, body string) { admin.OK("PUT "+entry, body); admin.OK("POST " + entry + "/publish") }
		publish(saga, linking("parts", a))
		admin.OK("PUT "+saga, linking("parts", b, a))
		publish(c, linking("series", saga))
		publish(a, linking("series"))
		admin.OK("POST "+saga+"/publish").Has(fmt.Sprintf(titlesOf, "parts"), `["B","C"]`)

		// An entry in the trash is out of sight, so a list without it is no choice to unlink it.
		admin.OK("DELETE " + c)
		publish(saga, linking("parts", b))
		admin.OK("POST " + c + "/restore")
		admin.OK("GET "+saga).Has(fmt.Sprintf(titlesOf, "parts"), `["B","C"]`)

		admin.OK("PUT "+saga, linking("parts", a, b, c))
		for _, entry := range []string{a, c} {
			admin.OK("DELETE " + entry)
			admin.OK("DELETE " + entry + "/permanent")
		}
		admin.OK("POST " + saga + "/publish")
		admin.OK("GET /api/relations/parts").Has("relation.linkCount", "1")
	})
}

func TestABadReferenceIsRefused(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("rival")
		admin, rival := s.Admin(), s.Member("rival", contracts.Admin)
		series(admin)
		series(rival)
		one, two, a := titled(admin, "series", "One"), titled(admin, "series", "Two"), titled(admin, "posts", "A")
		for _, stray := range []string{"none", two, titled(rival, "posts", "Theirs")} {
			admin.Do("PUT "+one, linking("parts", stray)).Refused(404, "NOT_FOUND", "references.parts.0")
		}
		admin.Do("PUT "+one, linking("title", a)).Invalid("references.title")
		admin.Do("PUT "+one, `{"data":{"parts":["x"]}}`).Invalid("parts")
		admin.Do("PUT "+a, linking("series", one, two)).Invalid("references.series")

		// Both drafts are sound alone. The second to be published would break the limit.
		admin.OK("PUT "+one, linking("parts", a))
		admin.OK("PUT "+two, linking("parts", a))
		admin.OK("POST " + one + "/publish")
		admin.Do("POST "+two+"/publish").Refused(409, "CONFLICT", "references.parts")
		admin.OK("POST "+one+"/duplicate").Has("item.references.parts.children", "[]")

		admin.Field("posts", `lead reference "required":true,"validation":{"targetCollection":"posts"}`).OK()
		admin.Do("POST " + admin.Create("posts", `{"data":{"title":"B"}}`) + "/publish").Invalid("references.lead")
		admin.Do("DELETE /api/schema/collections/series").Refused(400, "COLLECTION_HAS_CONTENT")
		admin.OK("DELETE /api/relations/parts").Has("deletedFields", `["posts.series","series.parts"]`)
	})
}

func TestTranslationsShareReferencesButANewOneDoesNotChangeTheLiveOnes(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		series(admin)
		a, b := titled(admin, "posts", "A"), titled(admin, "posts", "B")
		admin.Create("posts", `{"locale":"fr","translationOf":%q,"data":{"title":"A fr"}}`, apitest.ID(a))
		saga := admin.Publish("series", `{"data":{"title":"Saga"},"references":{"parts":[%q]}}`, apitest.ID(a))
		french := admin.Create("series", `{"locale":"fr","translationOf":%q,"data":{"title":"F"},"references":{"parts":[%q,%q]}}`, apitest.ID(saga), apitest.ID(a), apitest.ID(b))
		admin.OK("GET "+french).Has(fmt.Sprintf(titlesOf, "parts"), `["A fr","B"]`)
		admin.OK("GET "+saga).Has(fmt.Sprintf(titlesOf, "parts"), `["A"]`)
	})
}
