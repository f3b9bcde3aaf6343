package plugins_test

import (
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// Each saves a draft through the API. The hook changes nothing.
func BenchmarkASaveWithAHook(b *testing.B) {
	s := apitest.OnSQLite(b).WithPlugins(define("go", plugin.BeforeSave.Handle(func(_ *plugin.Context, e plugin.SaveEvent) (plugin.Data, error) { return e.Content, nil })))
	owner := s.Owner()
	owner.Collection("posts", "title string", "body text")
	owner.Install(apitest.Bundle(`{"id":"javascript","version":"1.0.0"}`, `export default { hooks: { "content:beforeSave": async (e) => e.content } }`))
	entry := "PUT " + owner.Create("posts", `{"data":{}}`)
	for _, id := range []string{"none", "go", "javascript"} {
		b.Run(id, func(b *testing.B) {
			editor := owner.In(b)
			if id != "none" {
				editor.Enable(id)
				defer editor.OK("POST /api/admin/plugins/" + id + "/disable")
			}
			for n := 0; b.Loop(); n++ {
				editor.OK(entry, `{"skipRevision":true,"data":{"title":"%d","body":"%4000d"}}`, n, n)
			}
		})
	}
}
