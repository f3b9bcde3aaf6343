package schemafile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schemafile"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func pull(t *testing.T, s *apitest.Server) string {
	t.Helper()
	file, err := s.SchemaFile.Pull(t.Context(), s.Operator("default"))
	if err != nil {
		t.Fatal(err)
	}
	return string(file)
}

// apply returns the steps, or else the refusal.
func apply(t *testing.T, s *apitest.Server, file string, options schemafile.Options) string {
	steps, err := s.SchemaFile.Apply(t.Context(), s.Operator("default"), strings.NewReader(file), options)
	if err != nil {
		return "refused: " + err.Error()
	}
	return fmt.Sprint(steps)
}

func TestAPulledSchemaMakesAnotherSiteTheSame(t *testing.T) {
	apitest.Across(t, func(t *testing.T, from, to *apitest.Server) {
		admin := from.Admin()
		admin.OK("POST /api/sample-content")
		admin.OK("POST /api/schema/block-types", `{"slug":"hero","label":"Hero","fields":[{"slug":"heading","label":"H","type":"string"}]}`)
		admin.Collection("items", `name string "required":true,"unique":true,"defaultValue":"x"`, `size select "validation":{"options":["S","M"]},"indexed":true`,
			`cost number "private":true,"translatable":false`, `posts reference "validation":{"targetCollection":"posts","multiple":true}`, `layout blocks "validation":{"allowedTypes":["hero"]}`)
		admin.OK("PUT /api/schema/collections/items", `{"titleField":"name","hasSeo":true,"urlPattern":"/shop/{slug}","delivery":"none"}`)
		file, empty := pull(t, from), pull(t, to)

		foretold := apply(t, to, file, schemafile.Options{DryRun: true})
		if apitest.Says(t, foretold, "create collection items", "create field items.layout"); pull(t, to) != empty {
			t.Error("a diff changed the site")
		}
		if done := apply(t, to, file, schemafile.Options{}); done != foretold || pull(t, to) != file {
			t.Errorf("it did %s\nand gave %s\nfrom %s", done, pull(t, to), file)
		}
		if again := apply(t, to, file, schemafile.Options{}) + apply(t, from, "\ufeff"+file, schemafile.Options{}); again != "[][]" {
			t.Errorf("applying it again did %s", again)
		}
		to.Admin().Create("items", `{"data":{"size":"S"}}`)
	})
}

func TestRenamesAreExplicitAndLosingDataNeedsAFlag(t *testing.T) {
	file := func(collection string, fields ...string) string {
		return `{"version":"1","collections":[{"label":"items",` + collection + `,"fields":[` + strings.Join(fields, ",") + `]}]}`
	}
	const items, title, notes = `"slug":"items"`, `{"slug":"title","label":"title","type":"string"}`, `{"slug":"notes","label":"notes","type":"text"}`
	const name = `{"slug":"name","label":"title","type":"string"`
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("items", "title string", "notes text")
		admin.Publish("items", `{"slug":"one","data":{"title":"One","notes":"Dear"}}`)
		before := pull(t, s)
		for text, cause := range map[string]string{
			file(items, name+"}", notes):                                               "delete field items.title",
			file(`"slug":"goods"`, title, notes):                                       "delete collection items",
			file(items, name+`,"renamedFrm":"title"}`, notes):                          `unknown key "renamedFrm"`,
			file(items, name+"}", title, strings.Replace(notes, "text", "integer", 1)): "cannot change field items.notes",
			file(items, title, title):                                                  "twice",
			file(items, title[:len(title)-1]+`,"renamedFrom":"notes"}`, notes[:len(notes)-1]+`,"renamedFrom":"title"}`): "circle",
			`{"collections":[]}`: "A schema file is",
		} {
			apitest.Says(t, apply(t, s, text, schemafile.Options{}), "refused", cause)
		}
		apitest.Says(t, apply(t, s, file(items, title[:len(title)-1]+`,"validation":{"maxLength":2}}`, notes), schemafile.Options{DryRun: true}), "1 entries must be mended")
		if pull(t, s) != before {
			t.Fatal("a refused file changed the site")
		}

		renamed := file(`"slug":"goods","renamedFrom":"items"`, notes, name+`,"renamedFrom":"title"}`)
		apitest.Says(t, apply(t, s, renamed, schemafile.Options{}), "rename collection items: to goods", "rename field goods.title: to name", "order")
		s.Anybody().OK("GET /api/public/content/goods/one").Has("item.data", `{"name":"One","notes":"Dear"}`)
		if again := apply(t, s, renamed, schemafile.Options{}); again != "[]" {
			t.Errorf("applying it again did %s", again)
		}
		apitest.Says(t, apply(t, s, file(`"slug":"goods"`, name+"}"), schemafile.Options{AllowDataLoss: true}), "delete field goods.notes", "loses data")
		s.Anybody().OK("GET /api/public/content/goods/one").Has("item.data", `{"name":"One"}`)
	})
}
