package content_test

import (
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

func TestBlocksKeepTheVersionThatTheyWereWrittenUnder(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		const hero, heading = "/api/schema/block-types/hero", `{"slug":"heading","label":"H","type":"string","required":true}`
		admin := s.Admin()
		first := admin.OK("POST /api/schema/block-types", `{"slug":"hero","label":"Hero","fields":[%s]}`, heading).Text("item.versions.0.fingerprint")
		admin.Do("POST /api/schema/block-types", `{"slug":"x","label":"X","fields":[],"colour":1}`).Invalid("colour")
		admin.Collection("pages", "title string", `body blocks "validation":{"allowedTypes":["hero"]}`)
		admin.Field("pages", `more blocks "validation":{"allowedTypes":["none"]}`).Refused(409, "UNSUPPORTED_FIELD_TYPE")

		page := admin.Create("pages", `{"data":{"title":"P"}}`)
		admin.OK("GET "+page).Has("item.data.body", "[]")
		admin.Do("PUT "+page, `{"data":{"body":[{"_type":"hero","extra":1}]}}`).Invalid("body.0.heading", "body.0.extra")
		admin.Do("PUT "+page, `{"data":{"body":[{"_type":"none"}]}}`).Refused(409, "UNSUPPORTED_FIELD_TYPE")
		old := admin.OK("PUT "+page, `{"data":{"body":[{"_type":"hero","heading":"Hi"}]}}`).Has("item.data.body.0.[_version,heading]", `[1,"Hi"]`).JSON("item.data.body.0")

		const change = `{"expectedFingerprint":%q,"breaking":%v,"fields":[{"slug":"rank","label":"R","type":"integer"}]}`
		admin.Do("PUT "+hero, change, "stale", true).Refused(409, "CONFLICT")
		if refused := admin.Do("PUT "+hero, change, first, false); refused.Error("code") != "BLOCK_TYPE_BREAKING_CHANGE" {
			t.Errorf("got %s", refused.Body)
		}
		admin.OK("PUT "+hero, change, first, true).Has("item.versions.#.active", "[true,false]")
		admin.OK("POST "+hero+"/versions/2/activate", `{"expectedFingerprint":%q}`, first).Has("item.currentVersion", "2")
		admin.OK("PUT "+page, `{"data":{"body":[%s,{"_type":"hero","rank":1}]}}`, old).Has("item.data.body.0", old).Has("item.data.body.#._version", "[1,2]")
		admin.OK("POST " + page + "/publish")
	})
}

func TestSEOIsMergedAndLiveAtOnce(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "title string")
		post := admin.Publish("posts", `{"data":{"title":"A"},"seo":{"title":null}}`)
		admin.Do("PUT "+post, `{"seo":{"title":"T"}}`).Invalid("seo")
		admin.OK("PUT /api/schema/collections/posts", `{"hasSeo":true}`)
		admin.Do("PUT "+post, `{"seo":{"canonical":"javascript:x"}}`).Invalid("seo.canonical")
		admin.Do("PUT "+post, `{"seo":{"image":%q}}`, apitest.ID(post)).Invalid("seo.image")

		image := admin.Upload("a.png", apitest.PNG(2, 2))
		admin.OK("PUT "+post, `{"seo":{"title":"T","image":%q}}`, image.Text("item.id"))
		admin.OK("PUT "+post, `{"seo":{"noIndex":true}}`).Has("item.[seo.title,seo.noIndex,draftRevisionId]", `["T",true,null]`)
		s.Anybody().OK("GET "+apitest.Public(post)).Has("item.seo.image", `"`+apitest.Origin+image.Text("item.url")+`"`)
	})
}
