package app_test

import (
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// structureRoutes is the part of routeTable about what surrounds entries.
func structureRoutes() map[string]access {
	const (
		entry, taxonomy, menu = "/api/content/{collection}/{entry}", "/api/taxonomies/{taxonomy}", "/api/menus/{menu}"
		term, area, comments  = taxonomy + "/terms/{term}", "/api/widget-areas/{area}", "/api/comments/{collection}/{entry}"
		blockType             = "/api/schema/block-types/{blockType}"

		subscriber, contributor, editor, admin = contracts.Subscriber, contracts.Contributor, contracts.Editor, contracts.Admin
	)
	by := func(scope contracts.Scope) func(contracts.Role, ...string) access {
		return func(least contracts.Role, body ...string) access {
			return access{least: least, scope: scope, body: strings.Join(body, "")}
		}
	}
	read, write, all := by(contracts.ScopeContentRead), by(contracts.ScopeContentWrite), by(contracts.ScopeAdmin)
	classify, navigate, configure := by(contracts.ScopeTaxonomies), by(contracts.ScopeMenus), by(contracts.ScopeSettingsManage)
	readSchema, model, readSettings := by(contracts.ScopeSchemaRead), by(contracts.ScopeSchemaWrite), by(contracts.ScopeSettingsRead)
	const label, french, fingerprint = `{"label":"Renamed"}`, `{"locale":"fr"}`, `{"expectedFingerprint":"{fingerprint}"}`

	return map[string]access{
		"GET /api/public/search":                {query: "q=" + theirWord + "+OR+ours"},
		"GET /api/search":                       {query: "q=" + theirWord + "+OR+ours"},
		"GET /api/search/suggest":               {query: "q=" + theirWord + "+OR+ours"},
		"GET /api/public/resolve":               {query: "path=/posts/same"},
		"GET /api/public/preview":               {query: "token=x", answers: "INVALID_LINK"},
		"GET /api/public/menus/{menu}":          {},
		"GET /api/public/taxonomies/{taxonomy}": {},
		"GET /api/public/sections/{section}":    {},
		"GET /api/public/widget-areas/{area}":   {},
		"GET " + comments:                       {},
		"GET " + comments + "/reactions":        {},
		"POST " + comments:                      {body: `{"authorName":"A","authorEmail":"a@example.com","body":"Hello"}`},
		"POST " + comments + "/reactions":       {body: `{"commentId":"{comment}"}`},
		"GET /api/search/stats":                 read(editor),
		"POST /api/search/enable":               all(admin, `{"collection":"{collection}","enabled":false}`),
		"POST /api/search/rebuild":              all(admin, `{"collection":"{collection}"}`),

		"GET " + entry + "/terms/{taxonomy}":               read(subscriber),
		"POST " + entry + "/terms/{taxonomy}":              write(editor, `{"termIds":[]}`),
		"GET " + entry + "/references/{relation}/children": read(subscriber),
		"GET " + entry + "/references/{relation}/parents":  read(subscriber),
		"POST " + entry + "/preview-url":                   read(contributor),

		"GET /api/schema/block-types":                        readSchema(editor),
		"GET " + blockType:                                   readSchema(editor),
		"POST /api/schema/block-types":                       model(admin, `{"slug":"fresh","label":"Fresh","fields":[]}`),
		"PUT " + blockType:                                   model(admin, fingerprint),
		"POST " + blockType + "/versions/{version}/activate": model(admin, fingerprint),

		"GET /api/relations":               all(editor),
		"GET /api/relations/{relation}":    all(editor),
		"POST /api/relations":              all(admin, `{"slug":"fresh","parentCollection":"{collection}","childCollection":"{collection}","parentLabel":"P","childLabel":"C"}`),
		"PATCH /api/relations/{relation}":  all(admin, `{"parentLabel":"Renamed"}`),
		"DELETE /api/relations/{relation}": all(admin),

		"GET /api/taxonomies":               read(subscriber),
		"GET " + taxonomy:                   read(subscriber),
		"GET " + taxonomy + "/translations": read(subscriber),
		"GET " + taxonomy + "/terms":        read(subscriber),
		"GET " + term:                       read(subscriber),
		"GET " + term + "/translations":     read(subscriber),
		"POST /api/taxonomies":              classify(editor, `{"name":"fresh","label":"Fresh"}`),
		"PUT " + taxonomy:                   classify(editor, label),
		"DELETE " + taxonomy:                classify(editor),
		"POST " + taxonomy + "/terms":       classify(editor, label),
		"POST " + taxonomy + "/reorder":     classify(editor, `{"ids":[]}`),
		"PUT " + term:                       classify(editor, label),
		"DELETE " + term:                    classify(editor),
		"POST " + term + "/translations":    classify(editor, french),

		"GET /api/admin/bylines":                        all(contributor),
		"GET /api/admin/bylines/{byline}":               all(contributor),
		"GET /api/admin/bylines/{byline}/translations":  all(contributor),
		"POST /api/admin/bylines":                       all(editor, `{"displayName":"Fresh"}`),
		"PUT /api/admin/bylines/{byline}":               all(editor, `{"bio":"New"}`),
		"DELETE /api/admin/bylines/{byline}":            all(editor),
		"POST /api/admin/bylines/{byline}/translations": all(editor, french),

		"GET /api/menus":                   read(contributor),
		"GET " + menu:                      read(contributor),
		"GET " + menu + "/translations":    read(contributor),
		"POST /api/menus":                  navigate(editor, `{"name":"fresh","label":"Fresh"}`),
		"PUT " + menu:                      navigate(editor, label),
		"DELETE " + menu:                   navigate(editor),
		"POST " + menu + "/translations":   navigate(editor, french),
		"POST " + menu + "/items":          navigate(editor, `{"type":"custom","label":"New"}`),
		"POST " + menu + "/reorder":        navigate(editor, `{"items":[]}`),
		"PUT " + menu + "/items/{item}":    navigate(editor, label),
		"DELETE " + menu + "/items/{item}": navigate(editor),

		"GET /api/redirects":               read(editor),
		"GET /api/redirects/{redirect}":    read(editor),
		"GET /api/redirects/404s":          readSettings(editor),
		"GET /api/redirects/404s/summary":  readSettings(editor),
		"DELETE /api/redirects/404s":       configure(admin),
		"POST /api/redirects":              configure(admin, `{"source":"/fresh","type":410}`),
		"PUT /api/redirects/{redirect}":    configure(admin, `{"enabled":false}`),
		"DELETE /api/redirects/{redirect}": configure(admin),

		"GET /api/sections":                    read(subscriber),
		"GET /api/sections/{section}":          read(subscriber),
		"POST /api/sections":                   write(editor, `{"slug":"fresh","title":"Fresh"}`),
		"PUT /api/sections/{section}":          write(editor, `{"title":"Renamed"}`),
		"DELETE /api/sections/{section}":       write(editor),
		"GET /api/widget-areas":                read(subscriber),
		"GET " + area:                          read(subscriber),
		"POST /api/widget-areas":               write(editor, `{"name":"fresh","label":"Fresh"}`),
		"PUT " + area:                          write(editor, `{"label":"Renamed"}`),
		"DELETE " + area:                       write(editor),
		"POST " + area + "/widgets":            write(editor, `{"type":"menu"}`),
		"POST " + area + "/reorder":            write(editor, `{"widgetIds":[]}`),
		"PUT " + area + "/widgets/{widget}":    write(editor, `{"title":"Renamed"}`),
		"DELETE " + area + "/widgets/{widget}": write(editor),

		"GET /api/admin/comments":                  all(editor),
		"GET /api/admin/comments/counts":           all(editor),
		"GET /api/admin/comments/{comment}":        all(editor),
		"PUT /api/admin/comments/{comment}/status": all(editor, `{"status":"spam"}`),
		"POST /api/admin/comments/bulk":            all(editor, `{"ids":["{comment}"],"action":"spam"}`),
		"DELETE /api/admin/comments/{comment}":     all(admin),

		"GET /api/roles":           all(admin),
		"GET /api/roles/{role}":    all(admin),
		"POST /api/roles":          all(admin, `{"name":"Fresh"}`),
		"PUT /api/roles/{role}":    all(admin, `{"baseRole":20}`),
		"DELETE /api/roles/{role}": all(admin),
	}
}

// furnishStructure gives each thing a name that only this site has.
func furnishStructure(s *apitest.Server, admin apitest.Client, name string, in things) {
	collection := in["{collection}"]
	add := func(placeholder, path, route, body string) apitest.Reply {
		reply := admin.OK("POST /api/"+route, strings.NewReplacer("NAME", name, "COLLECTION", collection).Replace(body))
		in[placeholder] = reply.Text(path)
		return reply
	}
	admin.OK("PUT /api/schema/collections/"+collection, `{"commentsEnabled":true,"commentsModeration":"none"}`)
	admin.OK("PUT /api/schema/collections/"+collection+"/fields/title", `{"searchable":true}`)
	in["{fingerprint}"] = add("{blockType}", "item.slug", "schema/block-types", `{"slug":"NAME","label":"NAME","fields":[]}`).Text("item.versions.0.fingerprint")
	in["{version}"] = "1"
	add("{relation}", "relation.id", "relations", `{"slug":"NAME","parentCollection":"COLLECTION","childCollection":"COLLECTION","parentLabel":"P","childLabel":"C"}`)
	add("{taxonomy}", "taxonomy.name", "taxonomies", `{"name":"NAME","label":"NAME"}`)
	add("{term}", "term.id", "taxonomies/"+name+"/terms", `{"label":"NAME"}`)
	add("{byline}", "id", "admin/bylines", `{"displayName":"NAME"}`)
	add("{menu}", "name", "menus", `{"name":"NAME","label":"NAME"}`)
	add("{item}", "id", "menus/"+name+"/items", `{"type":"custom","label":"NAME"}`)
	add("{redirect}", "id", "redirects", `{"source":"/NAME","destination":"/"}`)
	add("{section}", "slug", "sections", `{"slug":"NAME","title":"NAME"}`)
	add("{area}", "name", "widget-areas", `{"name":"NAME","label":"NAME"}`)
	add("{widget}", "id", "widget-areas/"+name+"/widgets", `{"type":"menu","title":"NAME"}`)
	add("{comment}", "id", "comments/"+collection+"/same", `{"authorName":"NAME","authorEmail":"a@example.com","body":"NAME"}`)
	add("{role}", "item.id", "roles", `{"name":"NAME"}`)
	s.Anybody().Do("GET /api/public/resolve?path=/missing/" + name + "&site=" + admin.SiteID).Missing()
}
