package app_test

import (
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// mediaRoutes is the part of routeTable about files.
func mediaRoutes() map[string]access {
	read := access{least: contracts.Contributor, scope: contracts.ScopeMediaRead}
	write := func(least contracts.Role, body string) access {
		return access{least: least, scope: contracts.ScopeMediaWrite, body: body}
	}
	form, reserved := apitest.Form("new.png", apitest.PNG(2, 2)), map[string]string{"{media}": "{pending}"}
	return map[string]access{
		"GET /api/media":                     read,
		"GET /api/media/{media}":             read,
		"GET /api/media/{media}/usage":       read,
		"GET /api/media/folders":             read,
		"GET /api/media/folders/{folder}":    read,
		"POST /api/media":                    write(contracts.Contributor, form),
		"POST /api/uploads":                  write(contracts.Contributor, `{"filename":"a.png","contentType":"image/png","size":4}`),
		"PUT /api/media/{media}":             write(contracts.Editor, `{"alt":"New"}`),
		"PUT /api/media/{media}/replace":     write(contracts.Editor, form),
		"DELETE /api/media/{media}":          write(contracts.Editor, ""),
		"POST /api/media/folders":            write(contracts.Editor, `{"name":"New"}`),
		"PUT /api/media/folders/{folder}":    write(contracts.Editor, `{"name":"Renamed"}`),
		"DELETE /api/media/folders/{folder}": write(contracts.Editor, ""),

		"PUT /api/media/{media}/upload":      {least: contracts.Editor, scope: contracts.ScopeMediaWrite, body: "four", aim: reserved},
		"POST /api/media/{media}/confirm":    {least: contracts.Editor, scope: contracts.ScopeMediaWrite, answers: "NO_FILE", aim: reserved},
		"POST /api/admin/media-usage/repair": {least: contracts.Admin, scope: contracts.ScopeAdmin},
		"PUT /api/uploads/{media}":           {body: "four", answers: "NOT_FOUND", aim: reserved},
		"GET /api/media/file/{key}":          {status: 200},
	}
}

func furnishMedia(admin apitest.Client, name string, in things) {
	item := admin.Upload(name+".png", apitest.PNG(2, 2)).OK()
	in["{media}"], in["{key}"] = item.Text("item.id"), item.Text("item.storageKey")
	in["{folder}"] = admin.OK("POST /api/media/folders", `{"name":%q}`, name).Text("item.id")
	in["{pending}"] = admin.OK("POST /api/uploads", `{"filename":"a.png","contentType":"image/png","size":4}`).Text("mediaId")
}
