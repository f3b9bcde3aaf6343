package app_test

import (
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func teamworkRoutes() map[string]access {
	const review, release = "/api/content/{collection}/{entry}/review", "/api/releases/{release}"
	read := access{least: contracts.Contributor, scope: contracts.ScopeContentRead}
	write := func(body, answers string) access {
		return access{least: contracts.Editor, scope: contracts.ScopeContentWrite, body: body, answers: answers}
	}
	return map[string]access{
		"GET /api/reviews":                    read,
		"GET " + review:                       read,
		"DELETE " + review:                    write("", ""),
		"POST " + review + "/submit":          write("", ""),
		"POST " + review + "/approve":         write(`{"_rev":"stale"}`, "CONFLICT"),
		"POST " + review + "/request-changes": write("", ""),
		"POST " + review + "/notes":           {least: contracts.Contributor, scope: contracts.ScopeContentWrite, body: `{"body":"Why?"}`},
		"PUT " + review + "/notes/{note}":     write(`{"resolved":true}`, ""),

		"GET /api/calendar":                      read,
		"GET /api/releases":                      read,
		"GET " + release:                         read,
		"GET " + release + "/entries":            read,
		"POST " + release + "/preview-url":       read,
		"POST /api/releases":                     write(`{"name":"Fresh"}`, ""),
		"PUT " + release:                         write(`{"name":"Renamed"}`, ""),
		"DELETE " + release:                      write("", ""),
		"POST " + release + "/entries":           write(`{"entries":[{"collection":"{collection}","id":"{entry}"}]}`, ""),
		"DELETE " + release + "/entries/{entry}": write("", ""),
		"POST " + release + "/validate":          write("", ""),
		"POST " + release + "/publish":           write("", ""),
		"POST " + release + "/schedule":          write(`{"scheduledAt":"2095-01-01T00:00:00Z"}`, ""),
		"DELETE " + release + "/schedule":        write("", ""),
		"POST " + release + "/undo":              write("", "CONFLICT"),
		"GET /api/public/previews":               {query: "token=x&collection=posts", answers: "INVALID_LINK"},
	}
}

func furnishTeamwork(admin apitest.Client, word string, in things) {
	admin.OK("PUT /api/schema/collections/"+in["{collection}"], `{"review":"optional"}`)
	in["{note}"] = admin.OK("POST /api/content/"+in["{collection}"]+"/"+in["{entry}"]+"/review/submit", `{"note":%q}`, word).Text("notes.0.id")
	in["{release}"] = admin.OK("POST /api/releases", `{"name":%q}`, word).Text("item.id")
	admin.OK("POST /api/releases/"+in["{release}"]+"/entries", `{"entries":[{"collection":%q,"id":%q}]}`, in["{collection}"], in["{entry}"])
}
