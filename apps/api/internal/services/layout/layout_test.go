package layout_test

import (
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func TestASectionComesBackAsItWasSavedAndReadersGetItsImages(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		image := admin.Upload("a.png", apitest.PNG(2, 2))
		content := `[{"_type":"image","z":1.50,"asset":{"_ref":"` + image.Text("item.id") + `"}}]`
		admin.OK("POST /api/sections", `{"slug":"cta","title":"Join","keywords":["Newsletter"],"content":%s}`, content).Has("[source,content]", `["user",`+content+"]")
		admin.OK("POST /api/sections", `{"slug":"other","title":"Other","content":[]}`)
		admin.Do("POST /api/sections", `{"slug":"Bad Slug","title":"","content":[{}]}`).Invalid("slug", "title", "content.0._type")
		admin.Do("PUT /api/sections/other", `{"slug":"cta"}`).Refused(409, "CONFLICT")
		admin.OK("PUT /api/sections/cta", `{"slug":"join"}`).Has("content", content)
		admin.OK("GET /api/sections?search=newsl").Has("items.#.slug", `["join"]`)
		s.Anybody().OK("GET /api/public/sections/join").Has("item.content.0.asset.url", `"`+apitest.Origin+image.Text("item.url")+`"`)
		admin.OK("DELETE /api/sections/join")
		s.Anybody().Do("GET /api/public/sections/join").Missing()
	})
}

func TestWidgetsAreAddedChangedAndOrdered(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		const area = "/api/widget-areas/side"
		admin := s.Admin()
		admin.OK("POST /api/widget-areas", `{"name":"side","label":"Side"}`).Has("widgets", "[]")
		admin.Do("POST /api/widget-areas", `{"name":"side","label":"Again"}`).Refused(409, "CONFLICT")
		admin.Do("POST "+area+"/widgets", `{"type":"clock","componentProps":[]}`).Invalid("componentProps", "type")
		first := admin.OK("POST "+area+"/widgets", `{"type":"component","componentId":"core:search","componentProps":{"z":1.50}}`).Text("id")
		second := admin.OK("POST "+area+"/widgets", `{"type":"content","content":[{"_type":"block"}]}`).Text("id")
		admin.OK("PUT "+area+"/widgets/"+first, `{"title":"Find"}`)
		admin.Do("POST "+area+"/reorder", `{"widgetIds":["none"]}`).Invalid("widgetIds.0")
		admin.OK("POST "+area+"/reorder", `{"widgetIds":[%q]}`, second)
		s.Anybody().OK("GET /api/public/widget-areas/side").Has("item.widgets.#.[type,title,content,componentProps]", `[["content",[{"_type":"block"}]],["component","Find",{"z":1.50}]]`)
		admin.OK("DELETE " + area + "/widgets/" + second)
		admin.OK("GET /api/widget-areas").Has("items.0.widgetCount", "1")
	})
}

func TestAnAreaIsRelabelledAndKeepsItsWidgets(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.OK("POST /api/widget-areas", `{"name":"side","label":"Side","description":"Left"}`)
		admin.OK("POST /api/widget-areas/side/widgets", `{"type":"menu"}`)
		admin.Do("PUT /api/widget-areas/side", `{"label":""}`).Invalid("label")
		admin.OK("PUT /api/widget-areas/side", `{"label":"Aside","description":null}`)
		admin.OK("GET /api/widget-areas/side").Has("[label,description,widgetCount]", `["Aside",null,1]`)
	})
}
