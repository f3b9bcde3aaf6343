package media_test

import (
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestFieldsRefuseAFileThatIsMissingForeignOrOfTheWrongKind(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("rival")
		admin := s.Admin()
		admin.Collection("posts", "cover image", `paper file "validation":{"allowedMimeTypes":["application/pdf"]}`,
			`gallery repeater "validation":{"subFields":[{"slug":"photo","label":"P","type":"image"}]}`)
		theirs, pdf := s.Member("rival", contracts.Admin).Image(), admin.Upload("a.pdf", apitest.PDF()).Text("item.id")
		const create, data = "POST /api/content/posts", `{"data":{"cover":%q,"paper":{"id":%q},"gallery":[{},{"photo":{"id":%q}}]}}`
		admin.Do(create, data, theirs, "missing", reserve(admin, "soon").Text("mediaId")).Invalid("cover", "paper", "gallery.1.photo")
		admin.Do(create, data, pdf, admin.Image(), pdf).Invalid("cover", "paper", "gallery.1.photo")
		admin.OK(create, data, admin.Image(), pdf, admin.Image()).Has("item.data.[paper.filename,gallery.1.photo.width]", `["a.pdf",4]`)
	})
}

func TestFieldsFollowTheLibraryAndDeliveryHasReadyAddresses(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := s.Admin(), s.Anybody()
		admin.Collection("posts", "cover image", "other image", "body portableText")
		uploaded := admin.Upload("old.png", apitest.PNG(4, 3), "alt", "From the library")
		id := uploaded.Text("item.id")
		body := `[{"_type":"image","z":1.50,"asset":{"_ref":"` + id + `"}}]`
		entry := admin.Publish("posts", `{"slug":"a","data":{"cover":%q,"other":{"id":%[1]q,"alt":"Own","width":1},"body":%s}}`, id, body)
		read := admin.OK("GET "+entry).Has("item.data.body", body).Has("item.data.other.[alt,width]", `["Own",4]`).
			Has("item.data.cover.[provider,filename,alt,meta.storageKey,url]", `["local","old.png","From the library",`+uploaded.JSON("item.storageKey")+`]`)

		// Saving what was read does not freeze it.
		admin.OK("PUT "+entry, read.JSON("item"))
		admin.OK("POST " + entry + "/publish")
		admin.OK("PUT /api/media/"+id, `{"alt":"Better"}`)
		admin.Multipart().Do("PUT /api/media/"+id+"/replace", apitest.Form("a.pdf", apitest.PDF())).Refused(400, "INVALID_TYPE")
		replacement := apitest.PNG(8, 6)
		admin.Multipart().OK("PUT /api/media/"+id+"/replace", apitest.Form("new.png", replacement))

		delivered := reader.OK("GET /api/public/content/posts").Has("items.0.data.[cover.alt,cover.width,other.alt]", `["Better",8,"Own"]`)
		for _, url := range delivered.Texts("items.0.data.[cover.url,other.url,body.0.asset.url]") {
			if !strings.HasPrefix(url, apitest.Origin) || reader.Do("GET "+url).Body != replacement {
				t.Errorf("%q does not lead to the new file", url)
			}
		}
		if reader.Do("GET " + uploaded.Text("item.url")).Missing(); len(s.Stored()) != 1 {
			t.Errorf("stored %v", s.Stored())
		}

		// A file that is deleted leaves delivery, and does not stop the entry from being saved.
		admin.OK("DELETE /api/media/" + id)
		reader.OK("GET "+apitest.Public(entry)).Has("item.data.@keys", `["body"]`)
		admin.OK("PUT "+entry, admin.OK("GET "+entry).JSON("item"))
	})
}

func TestUsageFollowsDraftsFieldsAndSettings(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "title string", "cover image", "body portableText")
		id := admin.Image()
		usage := "/api/media/" + id + "/usage"
		first := admin.Publish("posts", `{"data":{"title":"First","cover":%q}}`, id)
		admin.OK("PUT "+first, `{"data":{"cover":null,"body":[{"_type":"block"},{"_type":"image","asset":{"_ref":%q}}]}}`, id)
		second := admin.Create("posts", `{"data":{"cover":%q}}`, id)
		admin.OK("POST /api/settings", `{"seo":{"defaultOgImage":{"mediaId":%q}}}`, id)

		check := func() {
			admin.OK("GET "+usage).Has("siteSettings", `[{"setting":"seo.defaultOgImage"}]`).Has("items.#.title", `["First",null]`).
				Has("items.0.sources.#.[variant,occurrences.0.fieldPath]", `[["columns","cover"],["draft_overlay","body.1"]]`)
		}
		check()
		s.Exec("DELETE FROM _pilcrow_media_uses")
		admin.OK("POST /api/admin/media-usage/repair", `{"scope":"all"}`).Has("indexedSourceCount", "2")
		check()
		if ids := admin.Walk(usage+"?limit=1", "contentId"); len(ids) != 2 {
			t.Errorf("paging gave %v", ids)
		}

		admin.OK("DELETE " + second)
		admin.OK("DELETE " + second + "/permanent")
		admin.OK("GET /api/media?includeUsage=1").Has("items.0.usage.count", "1")
		admin.OK("POST " + first + "/discard-draft")
		admin.OK("DELETE /api/schema/collections/posts/fields/cover")
		admin.OK("GET "+usage).Has("items", "[]")
	})
}

func TestFoldersFiltersAndOwnership(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		editor, author := s.As(contracts.Editor), s.As(contracts.Author)
		folder := editor.OK("POST /api/media/folders", `{"name":" École "}`).Text("item.id")
		editor.Do("POST /api/media/folders", `{"name":"ÉCOLE"}`).Refused(409, "CONFLICT", "name")
		editor.OK("PUT /api/media/folders/"+folder, `{"name":"école"}`)
		own := author.Upload("a.png", apitest.PNG(2, 2), "folderId", folder).Text("item.id")
		author.Do("PUT /api/media/"+editor.Upload("b.pdf", apitest.PDF()).Text("item.id"), `{"alt":"x"}`).Forbidden()
		author.OK("PUT /api/media/"+own, `{"caption":"50% off"}`).Has("item.folderId", `"`+folder+`"`)

		for query, want := range map[string]string{
			"folderId=" + folder: `["a.png"]`, "folderId=unfiled": `["b.pdf"]`, "mimeType=image/": `["a.png"]`,
			"mimeType=video/,application/pdf": `["b.pdf"]`, "q=%25": `["a.png"]`, "limit=1&page=2": `["a.png"]`,
		} {
			author.OK("GET /api/media?"+query).Has("items.#.filename", want)
		}
		author.OK("GET /api/media?limit=1&page=1").Has("[totalCount,nextCursor]", "[2]")
		editor.OK("DELETE /api/media/folders/" + folder)
		author.OK("GET /api/media/"+own).Has("item.folderId", "null")
	})
}
