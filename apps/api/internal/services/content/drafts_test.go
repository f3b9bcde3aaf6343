package content_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestAnEditOfAPublishedEntryLeavesNoTraceForReaders(t *testing.T) {
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		entry, subscriber := admin.Publish("posts", `{"slug":"old","data":{"title":"Live"}}`), s.As(contracts.Subscriber)
		readersSee := func() string {
			return s.Anybody().OK("GET /api/public/content/posts").Body +
				subscriber.OK("GET "+entry).JSON("item.[slug,data,liveData,draftSlug,draftRevisionId,scheduledAt,updatedAt]") +
				subscriber.OK("GET /api/content/posts?q=live").JSON("items.#.[slug,data,draftRevisionId,scheduledAt,updatedAt]")
		}
		before := readersSee()

		admin.OK("PUT "+entry, `{"slug":"new"}`).Has("item.slug", `"old"`).Has("item.draftSlug", `"new"`)
		admin.OK("PUT "+entry, `{"data":{"title":"Pending"}}`).Has("item.liveData.title", `"Live"`)
		admin.OK("POST "+entry+"/schedule", `{"scheduledAt":"2090-01-01T00:00Z"}`).Has("item.data.title", `"Pending"`).Has("item.status", `"published"`)
		admin.OK("GET "+entry+"/compare").Has("@this", `{"hasChanges":true,"live":{"title":"Live"},"draft":{"_slug":"new","title":"Pending"}}`)
		if after := readersSee(); after != before {
			t.Errorf("readers saw\n%s\nand now see\n%s", before, after)
		}

		admin.OK("POST "+entry+"/publish").Has("item.[slug,scheduledAt,draftRevisionId]", `["new",null,null]`)
		s.Anybody().Do("GET /api/public/content/posts/old").Missing()
		s.Anybody().OK("GET /api/public/content/posts/new").Has("item.data.title", `"Pending"`)
	})
}

func TestSlugs(t *testing.T) {
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		const create = "POST /api/content/posts"
		for _, want := range []string{`"café-東京"`, `"café-東京-1"`, `"café-東京-2"`} {
			admin.OK(create, `{"data":{"title":"Café, 東京!"}}`).Has("item.slug", want)
		}
		admin.OK(create, `{"data":{"title":"Trash"}}`).Has("item.slug", `"trash-1"`)
		if slug := admin.OK(create, `{"data":{"title":"?!"}}`).Text("item.slug"); !strings.HasPrefix(slug, "untitled-") {
			t.Errorf("a title of punctuation gave %q", slug)
		}
		admin.Do(create, `{"slug":"Has Space/And?","data":{}}`).Invalid("slug")
		admin.Do(create, `{"slug":"trash","data":{}}`).Refused(400, "RESERVED_SLUG", "slug")

		nameless := admin.Create("posts", `{"data":{}}`)
		admin.Do("POST " + nameless + "/publish").Invalid("slug")
		admin.OK("PUT "+nameless, `{"slug":"at-once"}`).Has("item.[slug,draftRevisionId]", `["at-once",null]`)
		admin.Do("PUT "+nameless, `{"slug":"trash-1"}`).Refused(409, "SLUG_CONFLICT", "slug")
		admin.OK("PUT "+nameless, `{"slug":"trash-1","data":{}}`).Has("item.slug", `"at-once"`)
		admin.Do("POST "+nameless+"/publish").Refused(409, "SLUG_CONFLICT", "slug")
		admin.OK("PUT "+nameless, `{"slug":"settled"}`)
		admin.OK("POST "+nameless+"/publish").Has("item.slug", `"settled"`)
		admin.Do("PUT "+nameless, `{"slug":null}`).Invalid("slug")

		admin.OK("PUT /api/schema/collections/posts", `{"routable":false}`)
		admin.OK("GET "+apitest.Public(admin.Publish("posts", `{"data":{}}`))).Has("item.slug", "null")
	})
}

func TestHistoryKeepsTheLiveRevisionAndOthersWork(t *testing.T) {
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		entry := admin.Publish("posts", `{"data":{"title":"Live"}}`)
		const autosave = `{"data":{"title":%q},"skipRevision":true}`
		admin.OK("PUT "+entry, autosave, "Mine")
		admin.OK("PUT "+entry, autosave, "Mine again")
		s.As(contracts.Editor).OK("PUT "+entry, autosave, "Theirs")
		admin.OK("GET "+entry+"/revisions").Has("items.#.[data.title,author.name]", `[["Theirs","editor"],["Mine again","admin"],["Live","admin"]]`)

		for n := range 60 {
			admin.OK("PUT "+entry, `{"data":{"title":%q}}`, fmt.Sprint(n))
		}
		admin.OK("GET /api/content/posts/live/revisions").Has("[total,items.0.data.title,items.48.data.title,items.49.data.title]", `[50,"59","11","Live"]`)
		admin.OK("GET "+entry+"/revisions?limit=2").Has("[total,items.#]", `[50,2]`)
		admin.Do("GET /api/content/posts/unknown/revisions").Missing()
	})
}

func TestWithoutRevisionsAnEditIsLiveAtOnce(t *testing.T) {
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		pending := admin.Publish("posts", `{"data":{"title":"Old"}}`)
		admin.OK("PUT "+pending, `{"data":{"title":"Not ready"}}`)
		admin.OK("PUT /api/schema/collections/posts", `{"supports":[]}`)

		entry := admin.Publish("posts", `{"data":{"title":"One"}}`)
		admin.OK("PUT "+entry, `{"slug":"two","data":{"title":"Two"}}`).Has("item.draftRevisionId", "null")
		admin.OK("GET /api/public/content/posts/two").Has("item.data.title", `"Two"`)

		// A draft from before stays a draft.
		admin.OK("PUT "+pending, `{"data":{}}`)
		admin.OK("GET "+apitest.Public(pending)).Has("item.data.title", `"Old"`)

		admin.OK("PUT /api/schema/collections/posts", `{"supports":["revisions"]}`)
		admin.OK("POST " + entry + "/unpublish")
		admin.OK("POST "+entry+"/discard-draft").Has("item.data.title", `"Two"`)
	})
}

func TestStatusAndDatesInAnUpdate(t *testing.T) {
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		entry := admin.Publish("posts", `{"data":{"title":"A"},"publishedAt":"2015-06-01T12:00:00+02:00"}`)
		admin.OK("GET "+apitest.Public(entry)).Has("item.publishedAt", `"2015-06-01T10:00:00.000Z"`)
		admin.Do("PUT "+entry, `{"publishedAt":null}`).Invalid("publishedAt")
		admin.OK("PUT "+entry, `{"publishedAt":"2016-01-01T00:00Z"}`)
		admin.OK("POST "+entry+"/schedule", `{"scheduledAt":"2090-01-01T00:00Z"}`)

		admin.Do("PUT "+entry, `{"status":"draft","data":{"title":1}}`).Invalid("title")
		admin.OK("GET " + apitest.Public(entry))
		admin.OK("PUT "+entry, `{"status":"draft"}`).Has("item.[status,liveRevisionId,scheduledAt,publishedAt]", `["draft",null,null,"2016-01-01T00:00:00.000Z"]`)
		admin.Do("PUT "+entry, `{"status":"published"}`).Invalid("status")
	})
}

func TestADuplicateTakesThePendingDraft(t *testing.T) {
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		entry := admin.Publish("posts", `{"locale":"fr","data":{"title":"Live"}}`)
		admin.OK("PUT "+entry, `{"data":{"title":"Pending"}}`)
		admin.OK("PUT /api/schema/collections/posts/fields/title", `{"unique":true}`)
		admin.OK("POST "+entry+"/duplicate").Has("item.[data.title,slug,status,locale]", `["Pending (Copy)","pending-copy","draft","fr"]`)
		admin.OK("POST "+entry+"/duplicate").Has("item.data.title", `"Pending (Copy 2)"`)
	})
}

func TestASlugInTheTrashIsHeldUntilTheEntryIsDestroyed(t *testing.T) {
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		const about = `{"slug":"about","data":{"title":"About"}}`
		entry := admin.Publish("posts", about)
		revision := "/api/revisions/" + admin.OK("PUT "+entry, `{"data":{"title":"Pending"}}`).Text("item.draftRevisionId")
		admin.Do("POST "+entry+"/restore").Refused(409, "CONFLICT")
		admin.Do("DELETE " + entry + "/permanent").Missing()

		admin.OK("DELETE /api/content/posts/about").Has("id", `"`+apitest.ID(entry)+`"`)
		for _, request := range []string{"GET " + entry, "GET " + apitest.Public(entry), "POST " + entry + "/publish", "GET " + revision} {
			admin.Do(request).Missing()
		}
		message := admin.Do("POST /api/content/posts", about).Refused(409, "SLUG_CONFLICT", "slug").Error("message")
		if !strings.Contains(message, apitest.ID(entry)+", which is in the trash") {
			t.Errorf("the refusal says %q", message)
		}

		admin.OK("POST "+entry+"/restore").Has("[restored,item.status,item.data.title]", `[true,"draft","Pending"]`)
		admin.OK("DELETE " + entry)
		admin.OK("DELETE " + entry + "/permanent")
		admin.OK("POST /api/content/posts", about)
		if left := s.Rows("_pilcrow_revisions"); left != "" {
			t.Errorf("revisions are left: %s", left)
		}
	})
}

func TestTranslations(t *testing.T) {
	withPosts(t, []string{`sku string "translatable":false,"unique":true`}, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		const create, translation = "POST /api/content/posts", `{"slug":"menu","locale":%q,"translationOf":%q,"data":{%s}}`
		english := admin.Publish("posts", `{"slug":"menu","data":{"title":"Menu","sku":"A1"}}`)
		source := apitest.ID(english)
		admin.Do(create, translation, "de", source, `"sku":"other"`).Invalid("sku")
		german := admin.Create("posts", translation, "de", source, `"sku":"A1"`)
		admin.OK(create, translation, "pt-BR", source, ``).Has("item.[locale,data.sku]", `["pt-BR","A1"]`)
		admin.Do(create, translation, "pt-br", source, ``).Refused(409, "CONFLICT", "locale")
		admin.Do(create, `{"locale":"it","data":{"sku":"A1"}}`).Refused(409, "CONFLICT", "sku")

		admin.Do("PUT "+german, `{"locale":"it"}`).Invalid("locale")
		admin.OK("GET /api/content/posts/menu").Has("item.locale", `"en"`)
		admin.OK("GET "+german+"/translations").Has("translations.#.locale", `["de","en","pt-BR"]`)
		s.As(contracts.Subscriber).OK("GET "+english+"/translations").Has("translations.#.locale", `["en"]`)

		admin.OK("DELETE " + german)
		admin.OK("POST /api/content/posts/menu/restore").Has("item.locale", `"de"`)
	})
}
