package schema_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

func TestARenamedFieldKeepsItsValuesInRowsDraftsAndRevisions(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, other := s.Admin(), s.Node()
		admin.Collection("posts", "title string", `subtitle string "indexed":true,"searchable":true`)
		post := admin.Publish("posts", `{"data":{"title":"A","subtitle":"live"}}`)
		older := admin.At(other).OK("PUT "+post, `{"data":{"subtitle":"older"}}`).Text("item.draftRevisionId")
		admin.OK("PUT "+post, `{"data":{"subtitle":"draft"}}`)

		admin.Do("PUT "+fields+"/subtitle", `{"slug":"title"}`).Refused(409, "FIELD_EXISTS")
		admin.OK("PUT "+fields+"/subtitle", `{"slug":"tagline"}`)
		admin.OK("PUT "+fields+"/title", `{"slug":"heading"}`)
		admin.At(other).OK("GET "+post).Has("item.[data.tagline,liveData]", `["draft",{"heading":"A","tagline":"live"}]`)
		admin.OK("POST /api/revisions/"+older+"/restore").Has("item.data.tagline", `"older"`)
		admin.OK(`GET /api/content/posts?q=a&fieldFilters={"tagline":"live"}`).Has("total", "1")
		admin.OK("GET /api/search?q=live").Has("items.#.title", `["A"]`)
		admin.Field("posts", "subtitle string").OK()
		admin.OK("GET "+post).Has("item.data.subtitle", "")
	})
}

func TestARenamedCollectionKeepsAllThatNamesIt(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", `title string "searchable":true`)
		admin.Collection("pages", "title string", `lead reference "validation":{"targetCollection":"posts"}`)
		admin.OK("POST /api/taxonomies/tag/terms", `{"label":"Go"}`)
		id := apitest.ID(admin.Publish("posts", `{"data":{"title":"Hello"},"taxonomies":{"tag":["go"]}}`))
		revision := admin.OK("PUT /api/content/posts/hello", `{"data":{"title":"Draft"}}`).Text("item.draftRevisionId")
		page := admin.Publish("pages", `{"data":{"title":"P"},"references":{"lead":[%q]}}`, id)
		admin.OK("POST /api/menus", `{"name":"main","label":"M"}`)
		admin.OK("POST /api/menus/main/items", `{"type":"post","label":"H","referenceId":%q}`, id)

		admin.Do("PUT "+collections+"/posts", `{"slug":"pages"}`).Refused(409, "COLLECTION_EXISTS")
		admin.OK("PUT "+collections+"/posts", `{"slug":"articles"}`)
		admin.Do("GET /api/content/posts").Refused(404, "COLLECTION_NOT_FOUND")
		admin.OK("GET /api/revisions/"+revision).Has("item.[collection,data.title]", `["articles","Draft"]`)
		admin.OK("GET /api/public/content/articles?term[tag]=go&q=hello").Has("items.#.slug", `["hello"]`)
		admin.OK("GET "+page).Has("item.references.lead.children.0.collection", `"articles"`)
		admin.OK("GET /api/public/menus/main").Has("item.items.0.url", `"/articles/hello"`)
		admin.OK("GET /api/taxonomies/tag").Has("taxonomy.collections", `["articles"]`)
		admin.Collection("posts", "title string")
	})
}

func TestATypeChangeConvertsOrNamesTheEntriesAndChangesNothing(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "title string", `code string "indexed":true`, "cover image")
		image := admin.Image()
		good, bad := admin.Publish("posts", `{"data":{"title":"A","code":"12","cover":%q}}`, image), admin.Publish("posts", `{"data":{"title":"B","code":"7"}}`)
		admin.OK("PUT "+good, `{"data":{"code":" 300 "}}`)
		history := admin.OK("PUT "+bad, `{"data":{"code":"abc"}}`).Text("item.draftRevisionId")
		state := func() string {
			return admin.OK("GET /api/schema").Body + admin.OK("GET "+good+"/revisions").Body + admin.OK("GET /api/audit").Body
		}
		before, offenders := state(), `["`+apitest.ID(bad)+`"]`

		if refused := admin.Do("PUT "+fields+"/code", `{"type":"integer"}`).Refused(400, "FIELD_TYPE_COLUMN_CHANGE"); refused.Error("details.entries") != offenders {
			t.Errorf("got %s", refused.Body)
		}
		admin.OK("PUT "+fields+"/code?dryRun=true", `{"type":"integer"}`).Has("dryRun.[wouldSucceed,entries,values,offendingEntries]", "[false,2,2,"+offenders+"]")
		admin.OK("PUT "+fields+"/code?dryRun=true", `{"slug":"other","unique":true}`).Has("dryRun.wouldSucceed", "true")
		admin.OK("PUT "+fields+"/cover?dryRun=true", `{"required":true}`).Has("dryRun.offendingEntries", offenders)
		admin.OK("DELETE "+fields+"/cover?dryRun=true").Has("dryRun.[wouldSucceed,values]", "[true,1]")
		admin.OK("POST "+fields+"?dryRun=true", `{"slug":"more","label":"M","type":"text"}`).Has("dryRun.wouldSucceed", "true")
		admin.OK("PUT "+collections+"/posts?dryRun=true", `{"slug":"articles"}`).Has("dryRun.wouldSucceed", "true")
		admin.OK("DELETE "+collections+"/posts?dryRun=true").Has("dryRun.code", `"COLLECTION_HAS_CONTENT"`)
		for _, request := range []string{good + "?dryRun=true", good + "?dryRun", fields + "/cover?dryRun", fields + "/cover?dryRun=", fields + "/cover?dryRun=false&dryRun=true"} {
			admin.Do("DELETE " + request).Invalid("dryRun")
		}
		admin.Do("PUT "+fields+"/code", `{"slug":"other","dryRun":true}`).Invalid("dryRun")
		if after := state(); after != before {
			t.Errorf("it became %s", after)
		}

		admin.OK("POST " + bad + "/discard-draft")
		admin.OK("PUT "+fields+"/code", `{"type":"integer"}`).Has("item.columnType", `"INTEGER"`)
		admin.OK("GET "+good).Has("item.[data.code,liveData.code,data.cover.id]", `[300,12,"`+image+`"]`)
		admin.OK("GET /api/media/"+image+"/usage").Has("items.#", "1")
		admin.OK(`GET /api/content/posts?orderBy=code&order=asc`).Has("items.#.data.code", "[7,12]")
		// What only the history has stays there to be read, and cannot be put back.
		admin.OK("GET /api/revisions/"+history).Has("item.data.code", `"abc"`)
		admin.Do("POST /api/revisions/" + history + "/restore").Invalid("code")
	})
}

func TestADryRunNamesTheEntriesThatTighterRulesLeaveUnfit(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "title string", "cover image")
		admin.Publish("posts", `{"data":{"title":"Four","cover":%q}}`, admin.Image())
		long := apitest.ID(admin.Publish("posts", `{"data":{"title":"Longer"}}`))
		admin.OK("PUT "+fields+"/title?dryRun=true", `{"slug":"name","validation":{"maxLength":4}}`).Has("dryRun.[wouldSucceed,unfit,unfitEntries]", `[true,1,["`+long+`"]]`)
		admin.OK("PUT "+fields+"/title?dryRun=true", `{"validation":{"maxLength":6}}`).Has("dryRun", `{"wouldSucceed":true,"entries":2,"values":2}`)
		admin.OK("PUT "+fields+"/cover?dryRun=true", `{"label":"Picture"}`).Has("dryRun", `{"wouldSucceed":true,"entries":2,"values":1}`)
	})
}

func TestMendingAnUnpublishedEntryLetsItsFieldChangeType(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "title string", "code string")
		entry := "/api/content/posts/" + admin.OK("POST /api/content/posts", `{"data":{"title":"A","code":"a few"}}`).Text("item.id")
		admin.Do("PUT "+fields+"/code", `{"type":"integer"}`).Refused(400, "FIELD_TYPE_COLUMN_CHANGE")
		admin.OK("PUT "+entry, `{"data":{"title":"B","code":"3"}}`)
		admin.OK("PUT "+fields+"/code", `{"type":"integer"}`)
		admin.OK("POST "+entry+"/discard-draft").Has("item.data", `{"code":3,"title":"A"}`)
		admin.OK("GET "+entry+"/revisions").Has("items.#.data.code", `[3,"a few"]`)
	})
}

func TestAValueConvertsOnlyWhereNothingIsLost(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		const span = `"children":[{"_type":"span","text":"hi"}]`
		admin := s.Admin()
		for n, c := range [][4]string{
			{"portableText", `[{"_type":"block",` + span + `}]`, "text", `{"v":"hi"}`},
			{"portableText", `[{"_type":"block","textAlign":"center",` + span + `}]`, "text", ""},
			{"portableText", `[{"_type":"block","children":[{"_type":"span","text":"hi","lang":"en"}]}]`, "text", ""},
			{"multiSelect", `["a"]`, "select", `{"v":"a"}`}, {"multiSelect", `["a","b"]`, "select", ""}, {"multiSelect", `[]`, "string", `{}`},
			{"json", `{"id":"01ARZ3NDEKTSV4RRFFQ69G5FAV"}`, "image", ""}, {"json", `{"a":1}`, "text", `{"v":"{\"a\":1}"}`},
			{"number", `1.5`, "integer", ""}, {"boolean", `true`, "string", `{"v":"true"}`}, {"date", `"2030-01-02"`, "datetime", `{"v":"2030-01-02T00:00:00.000Z"}`},
		} {
			slug := fmt.Sprint("c", n)
			admin.Collection(slug, "v "+c[0])
			entry := admin.Create(slug, `{"data":{"v":%s}}`, c[1])
			if reply := admin.Do("PUT "+collections+"/"+slug+"/fields/v", `{"type":%q}`, c[2]); c[3] != "" {
				admin.OK("GET "+entry).Has("item.data", c[3])
			} else if reply.Error("details.entries.0") != apitest.ID(entry) {
				t.Errorf("%s became a %s: %s", c[1], c[2], reply.Body)
			}
		}
		admin.Field("c0", `rows repeater "validation":{"subFields":[{"slug":"s","label":"S","type":"string","private":true}]}`).Invalid("validation.subFields.0.private")
		admin.Do("POST /api/schema/block-types", `{"slug":"b","label":"B","fields":[{"slug":"s","label":"S","type":"string","private":true}]}`).Invalid("fields.0.private")
		for _, pattern := range []string{"/blog/{Slug}", "https://example.com/{slug}"} {
			admin.Do("PUT "+collections+"/c0", `{"urlPattern":%q}`, pattern).Invalid("urlPattern")
		}
	})
}

func TestNumbersThatWereJSONCompareAsNumbers(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "amount json")
		for _, amount := range []int{300, 5, 20} {
			admin.Create("posts", `{"data":{"amount":%d}}`, amount)
		}
		admin.Do(`GET /api/content/posts?fieldFilters={"amount":{"gte":20}}`).Invalid("fieldFilters.amount")
		admin.OK("PUT "+fields+"/amount", `{"type":"number","indexed":true}`)
		admin.OK(`GET /api/content/posts?orderBy=amount&order=asc`).Has("items.#.data.amount", "[5,20,300]")
		admin.OK(`GET /api/content/posts?orderBy=amount&order=asc&fieldFilters={"amount":{"gte":20}}`).Has("items.#.data.amount", "[20,300]")
	})
}

func TestTheLongestNamesCanBeRenamedAndRetyped(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, long := s.Admin(), strings.Repeat("n", 62)
		admin.Collection(long+"a", long+`a string "indexed":true`, long+`b string "indexed":true`)
		admin.Collection(long+"b", "title string")
		admin.Create(long+"a", `{"data":{"%sa":"1","%[1]sb":"2"}}`, long)
		admin.OK("PUT "+collections+"/"+long+"a", `{"slug":"%sc"}`, long)
		admin.OK("PUT "+collections+"/"+long+"c/fields/"+long+"a", `{"slug":"%sc","type":"integer"}`, long)
		admin.OK("GET /api/content/"+long+"c?orderBy="+long+"c").Has("items.0.data.@values", `["2",1]`)
	})
}
