package delivery_test

import (
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

func TestRichTextIsDeliveredAsHTMLOrMarkdownWhereverItIs(t *testing.T) {
	const text = `[{"_type":"block","style":"h2","children":[{"_type":"span","text":"a < b"}]}]`
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := s.Admin(), s.Anybody()
		admin.OK("POST /api/schema/block-types", `{"slug":"note","label":"Note","fields":[{"slug":"text","label":"Text","type":"portableText"}]}`)
		admin.Collection("posts", "body portableText", "extra json", `parts blocks "validation":{"allowedTypes":["note"]}`, `next reference "validation":{"targetCollection":"posts"}`)
		second := admin.Publish("posts", `{"slug":"b","data":{"body":[{"_type":"image","alt":"A","asset":{"_ref":%q}}]}}`, admin.Image())
		admin.Publish("posts", `{"slug":"a","data":{"body":%[1]s,"extra":%[1]s,"parts":[{"_type":"note","text":%[1]s}]},"references":{"next":[%[2]q]}}`, text, apitest.ID(second))
		admin.OK("POST /api/sections", `{"slug":"s","title":"S","content":%s}`, text)
		admin.OK("POST /api/widget-areas", `{"name":"side","label":"Side"}`)
		admin.OK("POST /api/widget-areas/side/widgets", `{"type":"content","content":%s}`, text)

		for format, want := range map[string]string{"json": text, "html": "<h2>a &lt; b</h2>", "markdown": `## a \< b`} {
			for _, at := range [][2]string{
				{"content/posts/a", "item.data.body"}, {"content/posts/a", "item.data.parts.0.text"}, {"content/posts", `items.#(slug=="a").data.body`},
				{"sections/s", "item.content"}, {"widget-areas/side", "item.widgets.0.content"},
			} {
				if got := reader.OK("GET /api/public/" + at[0] + "?format=" + format).Text(at[1]); got != want {
					t.Errorf("%v as %s is %s", at, format, got)
				}
			}
		}
		picture := reader.OK("GET " + apitest.Public(second)).Text("item.data.body.0.asset.url")
		expanded := reader.OK("GET /api/public/content/posts/a?format=markdown&expand=next").Has("item.data.extra", text)
		if got := expanded.Text("item.data.next.data.body"); got != "![A]("+picture+")" {
			t.Errorf("the linked entry has %s", got)
		}
	})
}
