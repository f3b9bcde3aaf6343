package app_test

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// inhabit gives the default site one of everything, and an entry with a value of every type.
func inhabit(s *apitest.Server) (owner apitest.Client, in things) {
	owner = s.Owner()
	owner.OK("POST /api/sample-content")
	in = furnish(s, owner, "notes", "ours")
	in["{site}"] = contracts.DefaultSite
	owner.Collection("kinds", `title string "searchable":true,"unique":true`, "whole integer", "real number", "truth boolean", "day date", "at datetime", "any json", "place geo", "picture image",
		`note reference "validation":{"targetCollection":"notes"}`)
	kinds := owner.Publish("kinds", `{"slug":"all","references":{"note":[%q]},"taxonomies":{%q:[%q]},"bylines":[{"bylineId":%q}],"data":{"title":"日本 \"zebra\"\n","whole":9007199254740991,"real":1e-7,
		"truth":false,"day":"0999-12-31","at":"2030-03-01T10:20:30.456Z","any":{"b":1.0,"a":[12345678901234567890]},"place":{"lat":1.5,"lng":-2},"picture":%q}}`,
		in["{entry}"], in["{taxonomy}"], in["{term}"], in["{byline}"], in["{media}"])
	owner.OK("POST /api/content/kinds", `{"locale":"de","translationOf":%q,"data":{"title":"Alle","real":3}}`, apitest.ID(kinds))
	_ = s.Redirects.SaveVisits(context.Background()) // else the log of misses differs
	return owner, in
}

// Each database has its own scale for a search's scores, and asking uses a token.
var varying = regexp.MustCompile(`"(?:score|lastUsedAt)":[^,}]+`)

// everyReply asks every route that reads, but those that start with one of except.
func everyReply(client apitest.Client, in things, except string) map[string]string {
	replies := map[string]string{}
	table := routeTable()
	for _, path := range []string{"content/kinds", "public/content/kinds/all", "public/content/posts", "public/content/kinds/all/translations", "content/kinds/all/references/kinds_note/children"} {
		table["GET /api/"+path] = access{}
	}
	table["GET /api/public/search"], table["GET /api/public/content/kinds"] = access{query: "q=zebra"}, access{query: "near=1.5,-2&radius=100"}
	table["GET /api/public/resolve"] = access{query: "path=/kinds/all"}
	for _, route := range slices.Sorted(maps.Keys(table)) {
		if strings.HasPrefix(route, "GET /api/") && !slices.ContainsFunc(strings.Fields(except), func(prefix string) bool { return strings.HasPrefix(route, "GET /api/"+prefix) }) {
			replies[route] = varying.ReplaceAllString(in.request(client, route, table[route]).Body, "")
		}
	}
	return replies
}

func sameReplies(t *testing.T, want, got map[string]string) {
	t.Helper()
	apitest.Says(t, want["GET /api/public/search"]+want["GET /api/public/content/kinds"], "<mark>zebra", `"lat":1.5`)
	apitest.Says(t, want["GET /api/content/kinds/all/references/kinds_note/children"], `"same"`)
	for route := range want {
		if diff := gocmp.Diff(want[route], got[route]); diff != "" {
			t.Errorf("%s differs:\n%s", route, diff)
		}
	}
}

func TestEveryReplyIsTheSameAfterARestoreOnTheOtherDatabase(t *testing.T) {
	// These tell of the restore itself, or of work that was waiting.
	const except = "audit backups export webhooks email imports invitations sites/{site}/usage"
	apitest.Across(t, func(t *testing.T, from, to *apitest.Server) {
		owner, in := inhabit(from)
		from.AddSite("second", "second.example")
		second := from.Member("second", contracts.Admin)
		second.Collection("notes", "title string")
		second.Publish("notes", `{"data":{"title":"Second"}}`)
		want := everyReply(owner, in, except)

		to.RestoreFrom(from)
		to = to.Node()
		sameReplies(t, want, everyReply(owner.At(to), in, except))
		to.Anybody().With("Host", "second.example").OK("GET /api/public/content/notes").Has("items.#.data.title", `["Second"]`)
		owner.At(to).OK("GET /api/webhooks").Has("items.#.name", `["ours"]`)
		apitest.Says(t, owner.At(to).OK("GET /api/audit?limit=100").Body, "content.published")

		// It is alive, too.
		to.AddSite("third")
		furnish(to, to.Member("third", contracts.Admin), "notes", "third")
		furnish(to, owner.At(to), "more", "later")
		apitest.Says(t, to.Rows("river_job"), in["{entry}"])
	})
}

func TestEveryReplyIsTheSameAfterASiteMovesToTheOtherDatabaseAndBack(t *testing.T) {
	// These are the instance's, or tell who its owners are.
	const except = "audit backups export webhooks email imports tokens auth users site allowed-domains failed-jobs invitations schema/orphans manifest admin/plugin plugin"
	apitest.Across(t, func(t *testing.T, from, to *apitest.Server) {
		owner, in := inhabit(from)
		want := everyReply(owner, in, except)
		for _, next := range []*apitest.Server{to, to.Opposite()} {
			archive := from.Export(contracts.FormatArchive, "")
			report := next.Import(archive, contracts.ImportOptions{})
			if again := next.Import(archive, contracts.ImportOptions{}); report.Entries.Created != 8 || again.Entries != (contracts.Tally{Existing: 8}) {
				t.Errorf("entries: %+v, and then %+v", report.Entries, again.Entries)
			}
			sameReplies(t, want, everyReply(next.Known(owner), in, except))
			from = next
		}
	})
}
