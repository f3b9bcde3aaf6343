package mcpapi_test

import (
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestAnEntryReadAndWrittenAsMarkdownLosesNothing(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Tool("schema_create_block_type", `{"slug":"note","label":"Note","fields":[{"slug":"text","label":"Text","type":"portableText"}]}`).OK()
		admin.Collection("posts", "title string", "body portableText", "count json", `parts blocks "validation":{"allowedTypes":["note"]}`)
		const (
			text   = `{"_type":"block","_key":"a","style":"h2","children":[{"_type":"span","_key":"s","text":"Tides <&>"}]}`
			custom = `{"_type":"chart","_key":"b","points":[1.50,12345678901234567890]}`
			marked = `{"_type":"block","_key":"c","children":[{"_type":"span","text":"Lit","marks":["glow"]}]}`
			body   = "[" + text + "," + custom + "," + marked + "]"
		)
		// Converting needs no scope for the schema.
		agent := s.Member(contracts.DefaultSite, contracts.Author, contracts.ScopeContentRead, contracts.ScopeContentWrite)
		created := agent.Tool("content_create", `{"collection":"posts","data":{"title":"*Tides*","count":1.50,"body":%s,"parts":[{"_type":"note","text":"**Mind**"}]}}`, body).
			Has("item.data.parts.0.text.0.children.0.marks", `["strong"]`)

		read := agent.Tool("content_get", `{"collection":"posts","id":"tides","markdown":true}`).Has("item.data.parts.0.text", `"**Mind**"`)
		if got := read.Text("item.data.body"); got != "## Tides \\<&>\n\n<!--ec:block "+custom+" -->\n\n<!--ec:block "+marked+" -->" {
			t.Fatalf("got %s", got)
		}
		const update = `{"collection":"posts","id":"tides","_rev":%q,"data":%s}`
		saved := agent.Tool("content_update", update, read.Text("_rev"), read.JSON("item.data")).Has("item.data", created.JSON("item.data")).Has("item.data.body", body)
		agent.Tool("content_update", update, read.Text("_rev"), "{}").Refused(400, "CONFLICT")

		agent.Tool("content_update", update, saved.Text("_rev"), strings.Replace(read.JSON("item.data"), "## Tides", "## Waves", 1)).
			Has("item.data.body.0.children.0.text", `"Waves <&>"`).Has("item.data.body.1", custom).Has("item.data.body.2", marked)
		agent.Tool("content_list", `{"collection":"posts","markdown":true,"orderBy":"created_at"}`).Has("items.0.data.parts.0.text", `"**Mind**"`)
		agent.Tool("revision_list", `{"collection":"posts","id":"tides","markdown":true}`).Has("items.0.data.parts.0.text", `"**Mind**"`)
		admin.OK("GET /api/content/posts/tides").Has("item.data.body.1", custom)
	})
}

func TestAStatusPublishesAndUnpublishesWithTheSave(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		agent := s.Admin()
		agent.Collection("posts", "title string")
		const create, update = `{"collection":"posts","status":"published","data":%s}`, `{"collection":"posts","id":"a","_rev":%q,%s}`
		s.As(contracts.Contributor).Tool("content_create", create, `{"title":"A"}`).Refused(400, "FORBIDDEN")
		agent.OK("GET /api/content/posts").Has("total", "0")

		entry := agent.Tool("content_create", create, `{"title":"A"}`).Has("item.status", `"published"`)
		entry = agent.Tool("content_update", update, entry.Text("_rev"), `"data":{"title":"B"},"migrateBlocks":true`).Has("item.liveData.title", `"A"`)
		s.As(contracts.Subscriber).Tool("content_get", `{"collection":"posts","id":"a"}`).Has("item.data.title", `"A"`)
		entry = agent.Tool("content_update", update, entry.Text("_rev"), `"status":"published"`)
		s.Anybody().OK("GET /api/public/content/posts/a").Has("item.data.title", `"B"`)
		agent.Tool("content_update", update, entry.Text("_rev"), `"status":"draft"`).Has("item.status", `"draft"`)

		// Without a title it has no slug to be published under.
		refusal := agent.Tool("content_create", create, "{}").Invalid("slug")
		if id := agent.OK("GET /api/content/posts").Text("items.0.id"); !strings.Contains(refusal.Error("message"), "saved, with the id "+id) {
			t.Errorf("got %s", refusal.Body)
		}
		agent.OK("GET /api/audit?via=agent&action=content.published").Has("items.#.details.tool", `["content_update","content_create"]`)
		agent.OK("GET /api/audit?via=agent&targetType=collection").Has("items", "[]")
	})
}

func TestPlacesAreFoundInACircleAndABox(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		agent := s.Admin()
		agent.Collection("towns", "title string", "at geo")
		agent.Publish("towns", `{"data":{"title":"Paris","at":{"lat":48.857,"lng":2.352}}}`)
		agent.Publish("towns", `{"data":{"title":"Suva","at":{"lat":-18.14,"lng":178.44}}}`)
		agent.Tool("places_near", `{"collection":"towns","lat":48.86,"lng":2.35,"radius":1e6}`).Has("items.#.slug", `["paris"]`)
		agent.Tool("places_within", `{"collection":"towns","west":170,"south":-30,"east":-170,"north":0}`).Has("items.#.slug", `["suva"]`)
		agent.Tool("places_near", `{"collection":"towns","lat":0,"lng":0,"radius":0}`).Invalid("radius")
	})
}

func TestAMenusItemsAreReplacedWholeOrNotAtAll(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		agent := s.Admin()
		agent.Collection("pages", "title string")
		page := agent.Publish("pages", `{"data":{"title":"About"}}`)
		agent.Tool("menu_create", `{"name":"main","label":"Main"}`).OK()
		const set = `{"name":"main","items":[{"type":"custom","label":"Home","customUrl":"/"},{"type":"page","label":"About","referenceId":%q,"parentIndex":%d}]}`
		agent.Tool("menu_set_items", set, apitest.ID(page), 0).Has("itemCount", "2")
		agent.Tool("menu_set_items", set, apitest.ID(page), 1).Invalid("items.1.parentIndex")
		agent.Tool("menu_set_items", set, "none", 0).Invalid("referenceId")
		s.Anybody().OK("GET /api/public/menus/main").Has("item.items.#.[label,children.#.label]", `[["Home",["About"]]]`)

		// A link that has gone dead does not keep the rest from being edited.
		agent.OK("DELETE " + page)
		agent.Tool("menu_set_items", set, apitest.ID(page), 0).Has("itemCount", "2")
	})
}

func TestTermsArePagedAndSettingsAreMerged(t *testing.T) {
	agent := apitest.OnSQLite(t).Admin()
	agent.Tool("taxonomy_create", `{"name":"topics","label":"Topics","hierarchical":true}`).OK()
	parent := agent.Tool("taxonomy_create_term", `{"taxonomy":"topics","label":"A"}`).Text("term.id")
	agent.Tool("taxonomy_create_term", `{"taxonomy":"topics","label":"B"}`).OK()
	agent.Tool("taxonomy_create_term", `{"taxonomy":"topics","label":"C","parentId":%q}`, parent).OK()
	first := agent.Tool("taxonomy_list_terms", `{"taxonomy":"topics","limit":2}`).Has("items.#.slug", `["a","c"]`)
	agent.Tool("taxonomy_list_terms", `{"taxonomy":"topics","cursor":%q}`, first.Text("nextCursor")).Has("items.#.slug", `["b"]`).Has("nextCursor", "")

	agent.Tool("settings_update", `{"title":"Old","tagline":"Kept","social":{"github":"a"}}`).OK()
	agent.Tool("settings_update", `{"title":null,"logo":null,"social":{"youtube":"b"}}`).Has("[title,tagline,social]", `["Kept",{"github":"a","youtube":"b"}]`)
}
