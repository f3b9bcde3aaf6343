package app_test

import (
	"fmt"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// repeatableBodies replace those of routeTable that work only once in a site, or only in the default one.
var repeatableBodies = map[string]string{
	"POST /api/auth/switch-site":                                `{"site":"{here}"}`,
	"POST /api/schema/collections/{collection}/fields":          `{"slug":"fresh","label":"More","type":"text"}`,
	"POST /api/admin/bylines/{byline}/translations":             `{"locale":"de-{serial}"}`,
	"POST /api/menus/{menu}/translations":                       `{"locale":"de-{serial}"}`,
	"POST /api/taxonomies/{taxonomy}/terms/{term}/translations": `{"locale":"de-{serial}"}`,
	"POST /api/taxonomies/{taxonomy}/terms":                     `{"label":"Fresh"}`,
}

// afterwards lets a request that succeeded be sent again, which is quicker than a new site. If it fails at that, the site is replaced.
func (b *edgeBench) afterwards(route string, client apitest.Client, reply apitest.Reply) {
	switch in := b.in; route {
	case "POST /api/auth/password":
		b.browser = b.s.Session(b.s.Member(b.admin.SiteID, contracts.Admin))
	case "POST /api/imports/{import}/preview", "POST /api/imports/{import}/start":
		client.Do(in.fill("POST /api/imports/{import}/stop"))
	case "POST /api/schema/collections", "POST /api/schema/collections/{collection}/fields":
		client.Do(in.fill(strings.Replace(route, "POST", "DELETE", 1)) + "/" + reply.Text("item.slug"))
	case "PUT /api/schema/block-types/{blockType}":
		in["{fingerprint}"] = reply.Text("item.versions.#(version==" + reply.Text("item.currentVersion") + ").fingerprint")
	}
}

// everyType is an entry's data with a field of each type.
const everyType = `{"title":"Fresh","slug_of":"a","text":"a","url":"/a","number":1.5,"integer":1,"boolean":true,"datetime":"2030-01-01T00:00:00Z","date":"2030-01-01",
	"select":"a","multiselect":["a"],"repeater":[{"name":"a","count":1}],"image":{"id":"{media}","alt":"a"},"geo":{"lat":1,"lng":2},"json":{"a":1},
	"portabletext":[{"_type":"block","_key":"a","style":"h2","level":1,"listItem":"bullet","markDefs":[{"_key":"m","_type":"link","href":"/"}],"children":[{"_type":"span","text":"a","marks":["m"]}]}],
	"blocks":[{"_type":"{blockType}","_key":"a","_version":1}]}`

func addEveryType(admin apitest.Client, in things) {
	const indexed, options = ` "indexed":true`, `"validation":{"options":["a"]}`
	for _, field := range []string{
		"slug_of slug" + indexed, "url url" + indexed, "number number" + indexed, "integer integer" + indexed, "boolean boolean" + indexed,
		"datetime datetime" + indexed, "date date" + indexed, "select select" + indexed + "," + options, "multiselect multiSelect " + options,
		`text text "searchable":true`, `portabletext portableText "searchable":true`, "image image", "geo geo", "json json",
		`repeater repeater "validation":{"subFields":[{"slug":"name","label":"N","type":"string"},{"slug":"count","label":"C","type":"integer"}]}`,
		`reference reference "validation":{"targetCollection":"posts"}`, `blocks blocks "validation":{"allowedTypes":["{blockType}"]}`,
	} {
		admin.Field("posts", in.fill(field)).OK()
	}
	admin.OK("PUT /api/schema/collections/posts/fields/title", `{"indexed":true}`)
	admin.OK("PUT /api/schema/collections/posts", `{"hasSeo":true,"supports":["drafts","revisions","search","seo"]}`)
	for range 2 {
		admin.Publish("posts", in.fill(`{"data":`+everyType+`}`))
	}
}

// fullerExamples reach what the document leaves open, and what only counts beside another parameter.
func fullerExamples() []example {
	const entries, public = "/api/content/{collection}", "GET /api/public/content/{collection}"
	staff := func(query, body string) access { return access{least: contracts.Admin, query: query, body: body} }
	page := func(status int, query, body string) access {
		return access{ownAccount: true, status: status, query: query, body: body}
	}
	var filters []string
	for field, value := range map[string]string{"title": "a", "number": "1", "integer": "1", "boolean": "true", "datetime": "2000-01-01T00:00:00Z", "date": "2000-01-01", "publishedAt": "2000-01-01T00:00:00Z"} {
		filters = append(filters, fmt.Sprintf("filter[%s][ne]=%s&filter[%[1]s][in]=%[2]s", field, value))
	}
	examples := []example{
		{route: "POST " + entries, access: staff("", `{"data":`+everyType+`,"references":{"reference":["{entry}"]},"taxonomies":{"{taxonomy}":["{term}"]}}`), prepare: addEveryType},
		{route: "PUT " + entries + "/{entry}", access: staff("", `{"data":`+everyType+`}`), prepare: addEveryType},
		{route: public, access: access{query: strings.Join(filters, "&") + "&filter[title][contains]=a&term[{taxonomy}]={term}"}, prepare: addEveryType},
		{route: public, access: access{query: "near=1,2&radius=1000&format=html&expand=reference"}, prepare: addEveryType},
		{route: public, access: access{query: "sort=number,-datetime"}, prepare: addEveryType},
		{route: "GET " + entries, access: staff("orderBy=integer", ""), prepare: addEveryType},
		{route: "GET " + entries, access: staff(`fieldFilters={"integer":{"gt":0},"number":{"in":[1.5]},"datetime":{"gte":"2000-01-01T00:00:00Z"},"title":{"gt":""}}`, ""), prepare: addEveryType},
		{route: "GET " + entries, access: staff("orderBy=datetime", ""), prepare: addEveryType},
		{route: "POST /api/settings", access: staff("", `{"title":"a","url":"https://cms.test","timezone":"UTC","dateFormat":"a","postsPerPage":1,"staging":false,
			"locales":["en","de"],"defaultLocale":"en","localeFallbacks":{"de":["en"]},"logo":{"mediaId":"{media}","alt":"a"},"social":{"github":"a"},"seo":{"robotsTxt":"a"}}`)},
		{route: "POST /api/redirects", access: staff("", `{"source":"/fresh","destination":"/"}`)},
		{route: "POST /api/menus/{menu}/reorder", access: staff("", `{"items":[{"id":"{item}","parentId":null,"sortOrder":0}]}`)},

		{route: "POST /api/oauth/token", access: access{status: 400, body: "grant_type=authorization_code&client_id=a&code=a&code_verifier=a&redirect_uri=a"}},
		{route: "POST /auth/sign-in", access: page(401, "", "email=fresh@example.com&password=a&redirect=/admin")},
		{route: "POST /auth/send-link", access: page(200, "", "email=fresh@example.com&purpose=magic-link&redirect=/admin")},
		{route: "POST /auth/second-factor", access: page(400, "", "challenge=a&code=1")},
		{route: "GET /auth/link", access: page(400, "token=a", "")},
		{route: "POST /auth/link", access: page(400, "", "token=a&name=a&password=a")},
		{route: "POST /auth/switch-site", access: page(303, "", "to={here}")},
		{route: "GET /auth/device", access: page(404, "code=a", "")},
		{route: "GET /auth/authorize", access: page(400, "client_id=a&redirect_uri=a&response_type=code&code_challenge=a&scope=admin&state=a", "")},
	}
	table := routeTable()
	for _, route := range []string{public + "/{entry}", "GET /api/media/file/{key}", "PUT " + entries + "/{entry}", "POST /api/media", "POST /api/comments/{collection}/{entry}", "GET /api/auth/sessions"} {
		examples = append(examples, example{route: route, access: table[route], headers: true})
	}
	return examples
}
