package schema_test

import (
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

const fields = "/api/schema/collections/posts/fields"

func TestBadFieldDefinitionsAreNamed(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts")
		for field, path := range map[string]string{
			`Bad string`:                                "slug",
			`a"b string`:                                "slug",
			`f hologram`:                                "type",
			`f json "unique":true`:                      "unique",
			`f integer "defaultValue":"3"`:              "defaultValue",
			`f select "options":["a"]`:                  "options",
			`f string "required":"yes"`:                 "required",
			`f string "validation":{"pattern":"(?=a)"}`: "validation.pattern",
			`f string "validation":{"minLength":3,"maxLength":2}`:              "validation.maxLength",
			`f string "validation":{"maxLength":1.5}`:                          "validation.maxLength",
			`f image "validation":{"allowedMimeTypes":["png"]}`:                "validation.allowedMimeTypes.0",
			`f repeater "validation":{"subFields":[{"slug":"a","label":"A"}]}`: "validation.subFields.0.type",
		} {
			admin.Field("posts", field).Invalid(path)
		}
		admin.Do("POST "+fields, `{}`).Invalid("slug", "label", "type")
		admin.Field("posts", "locale string").Refused(400, "RESERVED_SLUG")
		admin.Field("posts", `f text "indexed":true`).Refused(400, "FIELD_NOT_INDEXABLE")
		admin.OK("GET "+fields).Has("items", "[]")
	})
}

func TestAFieldMayBeNamedLikeASystemColumnOrAKeyword(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("select", "site_id string", `order integer "indexed":true`, "title_key boolean", "reorder string")
		const data = `{"order":1,"site_id":"x","title_key":true}`
		admin.Create("select", `{"data":`+data+`}`)
		admin.OK("GET /api/content/select?orderBy=order").Has("items.0.data", data)
		admin.OK("DELETE /api/schema/collections/select/fields/reorder")
	})
}

func TestANewFieldGivesOldEntriesItsDefaultAndNothingElse(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "title string")
		entry := admin.Publish("posts", `{"data":{"title":"Old"}}`)
		admin.OK("PUT "+entry, `{"data":{"title":"Pending"}}`)
		admin.Field("posts", `rank integer "defaultValue":5`).OK()
		admin.Field("posts", `summary string "required":true`).OK()

		admin.OK("GET "+apitest.Public(entry)).Has("item.data", `{"rank":5,"title":"Old"}`)
		admin.Do("POST " + entry + "/publish").Invalid("summary")
		admin.OK("PUT "+entry, `{"data":{"summary":"Now"}}`)
		admin.OK("POST "+entry+"/publish").Has("item.data", `{"rank":5,"summary":"Now","title":"Pending"}`)
	})
}

func TestADeletedFieldLeavesDraftsAndRevisionsForGood(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "title string", `note string "indexed":true`)
		entry := admin.Publish("posts", `{"data":{"title":"A","note":"live"}}`)
		admin.OK("PUT "+entry, `{"data":{"note":"draft"}}`)
		admin.OK("DELETE " + fields + "/note")
		admin.Field("posts", `note integer "indexed":true`).OK()

		admin.OK("GET "+entry).Has("item.[data,liveData]", `[{"title":"A"},{"title":"A"}]`)
		admin.OK("GET "+entry+"/revisions").Has("items.#.data", `[{"title":"A"},{"title":"A"}]`)
		admin.OK("POST " + entry + "/publish")
	})
}

func TestARuleThatEntriesBreakIsRefusedAndChangesNothing(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "code string")
		same := `{"data":{"code":"same"}}`
		first, second := admin.Create("posts", same), admin.Create("posts", same)
		admin.Create("posts", `{"locale":"fr","data":{"code":"same"}}`)
		empty, long := admin.Create("posts", `{"data":{}}`), admin.Create("posts", `{"data":{"code":%q}}`, strings.Repeat("x", 2001))
		before := admin.OK("GET /api/schema").Body

		for rule, offenders := range map[string]string{
			"unique": apitest.ID(first) + `","` + apitest.ID(second), "required": apitest.ID(empty), "indexed": apitest.ID(long),
		} {
			reply := admin.Do("PUT "+fields+"/code", `{%q:true}`, rule).Refused(400, "FIELD_UPDATE_REQUIRES_MIGRATION", rule)
			if got := reply.Error("details.entries"); got != `["`+offenders+`"]` {
				t.Errorf("%s names %s, want %s", rule, got, offenders)
			}
		}
		admin.Field("posts", `other string "unique":true,"defaultValue":"x"`).Refused(400, "FIELD_UPDATE_REQUIRES_MIGRATION", "unique")
		admin.Do("PUT "+fields+"/code", `{"type":"integer"}`).Refused(400, "FIELD_TYPE_COLUMN_CHANGE")
		admin.Do("PUT "+fields+"/code", `{"type":"url"}`).Refused(400, "FIELD_UPDATE_REQUIRES_MIGRATION", "type")
		admin.Do("PUT "+fields+"/code", `{"slug":"renamed","unique":true}`).Refused(400, "FIELD_UPDATE_REQUIRES_MIGRATION", "unique")
		if after := admin.OK("GET /api/schema").Body; after != before {
			t.Errorf("the schema became %s", after)
		}
		admin.Field("posts", "other string").OK()

		for _, entry := range []string{second, empty, long} {
			admin.OK("PUT "+entry, `{"data":{"code":%q}}`, entry)
		}
		admin.OK("PUT "+fields+"/code", `{"unique":true,"required":true,"indexed":true}`)
		admin.Do("PUT "+fields+"/code", `{"translatable":false}`).Refused(400, "FIELD_UPDATE_REQUIRES_MIGRATION", "unique")
		admin.OK("PUT "+fields+"/code", `{"type":"text","indexed":false}`).Has("item.[type,unique]", `["text",true]`)
		admin.Do("POST /api/content/posts", same).Refused(409, "CONFLICT", "code")
	})
}

func TestListsFollowTheTitleField(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "title string", "headline string", "rank integer")
		admin.Create("posts", `{"slug":"one","data":{"title":"A","headline":"Z"}}`)
		admin.Create("posts", `{"slug":"two","data":{"title":"B","headline":"y"}}`)
		const collection, byTitle = "PUT /api/schema/collections/posts", "GET /api/content/posts?orderBy=title&order=asc"

		admin.Do(collection, `{"titleField":"rank","dateField":"title"}`).Invalid("titleField", "dateField")
		admin.OK(collection, `{"titleField":"headline"}`)
		admin.OK(byTitle).Has("items.#.slug", `["two","one"]`)
		admin.OK("DELETE " + fields + "/headline")
		admin.OK(byTitle).Has("items.#.slug", `["one","two"]`)
		admin.OK(collection, `{}`).Has("item.titleField", "")
	})
}
