package e2e

import (
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/pilcrow/bundled"
	"github.com/pilcrow-cms/pilcrow/packages/stripetest"
)

// A restricted body has both words. Requests guess the first, so no echo of theirs has the second.
const guessedWord, hiddenWord = "zebra", "xylophone"

// withPaidPosts publishes one post for restrict to close itself and one by a term above its own, links to them from all that can,
// and returns the values that lead to them, by the name of a parameter.
func (s *shop) withPaidPosts() map[string][]string {
	write := func(request, body string, values ...any) gjson.Result {
		return s.call(s.token, request, fmt.Sprintf(body, values...))
	}
	write("POST /api/sample-content", "")
	write("PUT /api/schema/collections/posts", `{"commentsEnabled":true}`)
	write("POST /api/schema/collections/posts/fields", `{"slug":"notes","label":"Notes","type":"text","searchable":true}`)
	paid := write("POST /api/taxonomies/category/terms", `{"slug":"paid","label":"Paid"}`).Get("term")
	write("POST /api/taxonomies/category/terms", `{"slug":"inner","label":"Inner","parentId":%q}`, paid.Get("id").Str)
	write("POST /api/menus", `{"name":"paid","label":"Paid"}`)
	const paragraph = `{"_type":"block","_key":%[1]q,"style":"normal","markDefs":[],"children":[{"_type":"span","_key":"s","text":%[2]q,"marks":[]}]}`
	body := guessedWord + " " + hiddenWord
	var ids []string
	for _, post := range [][2]string{{"own", "walking"}, {"termed", "inner"}} {
		id := write("POST /api/content/posts", `{"slug":%q,"taxonomies":{"category":[%q]},"data":{"title":"Story","notes":%q,"content":[%s,%s]}}`,
			post[0], post[1], body, fmt.Sprintf(paragraph, "a", "It begins."), fmt.Sprintf(paragraph, "b", body)).Get("item.id").Str
		write("POST /api/content/posts/"+id+"/publish", "")
		write("POST /api/menus/paid/items", `{"type":"post","label":"Post","referenceCollection":"posts","referenceId":%q}`, id)
		ids = append(ids, id)
	}
	write("POST /api/content/posts", `{"slug":"free","data":{"title":"Free"},"references":{"related":[%q,%q]}}`, ids[0], ids[1])
	write("POST /api/content/posts/free/publish", "")
	write("POST /api/widget-areas", `{"name":"side","label":"Side"}`)

	file := write("GET /api/media", "").Get("items.0")
	entries := append([]string{"own", "termed", "free"}, ids...)
	return map[string][]string{
		"collection": {"posts"}, "collections": {"posts"}, "entry": entries, "id": entries, "feed": {"posts.rss", "posts.atom", "posts.json"},
		"menu": {"paid"}, "taxonomy": {"category"}, "section": {"thanks"}, "area": {"side"}, "token": {"made-up"}, "key": {file.Get("storageKey").Str}, "media": {file.Get("id").Str},
		"path": {"/posts/own", "/posts/termed"}, "q": {"story", guessedWord, "story " + guessedWord}, "locale": {"en"}, "limit": {"1"}, "lastEventId": {"0"},
		"fields": {"content,notes"}, "expand": {"related", "related.related"}, "format": {"html", "markdown"}, "sort": {"-notes"}, "group": {paid.Get("translationGroup").Str},
	}
}

func (s *shop) giveKeys() {
	s.submit("admin", `"page":"/stripe"`, "keys", fmt.Sprintf(`{"secretKey":%q,"webhookSecret":%q}`, stripetest.TestKey, stripetest.WebhookSecret))
}

func (s *shop) restrict(termGroup string) {
	products := `{"products":["` + s.product + `"]}`
	s.submit("panel", `"entry":{"collection":"posts","id":"own"}`, "restrict", products)
	s.submit("admin", `"page":"/restrictions","block_id":"`+termGroup+`"`, "restrict", products)
}

// requestsFor fills in an operation's required parameters in every way, and adds each optional one in turn.
func requestsFor(t *testing.T, route string, operation gjson.Result, values map[string][]string) []string {
	with := func(requests []string, parameter gjson.Result) (filled []string) {
		name := parameter.Get("name").Str
		for _, request := range requests {
			for _, value := range values[name] {
				if parameter.Get("in").Str == "path" {
					filled = append(filled, strings.Replace(request, "{"+name+"}", value, 1))
				} else {
					filled = append(filled, request+name+"="+url.QueryEscape(value)+"&")
				}
			}
		}
		return filled
	}
	required := []string{route + "?"}
	for _, parameter := range operation.Get("parameters.#(required==true)#").Array() {
		if required = with(required, parameter); required == nil {
			t.Errorf("%s needs a value for %s: add one that leads to a restricted post", route, parameter.Get("name").Str)
		}
	}
	all := slices.Clone(required)
	for _, parameter := range operation.Get(`parameters.#(in=="query")#`).Array() {
		if !parameter.Get("required").Bool() {
			all = append(all, with(required, parameter)...)
		}
	}
	return all
}

// everyRoute goes by the OpenAPI document, and by the plugins' own lists, so that a new route is tried too.
func (s *shop) everyRoute(values map[string][]string) (public, private []string) {
	for path, operations := range gjson.Get(s.fetch(http.Header{}, "GET /openapi.json", "").body, "paths").Map() {
		for method, operation := range operations.Map() {
			route := strings.ToUpper(method) + " " + path
			switch security := operation.Get("security"); {
			case strings.HasPrefix(path, "/api/plugins/{"):
			case security.Get("0").Exists() && security.Get("0").Raw != "{}":
				private = append(private, regexp.MustCompile(`\{\w+\}`).ReplaceAllString(route, "posts"))
			default:
				public = append(public, requestsFor(s.t, route, operation, values)...)
			}
		}
	}
	for _, p := range bundled.All().Plugins {
		s.call(s.token, "POST /api/admin/plugins/"+p.Manifest.ID+"/enable", "")
		for _, route := range p.Routes {
			switch request := route.Methods[0] + " /api/plugins/" + p.Manifest.ID + "/" + route.Name; {
			case !route.Public:
				private = append(private, request)
			case route.Name != "sign-out":
				public = append(public, request+"?collection=posts&id=own")
			}
		}
	}
	const list = "GET /api/public/content/posts?"
	return append(public, list+"term[category]=paid", list+"filter[notes][contains]="+guessedWord, list+"filter[slug]=free&expand=related&format=html"), private
}

func TestNoPublicRouteGivesAwayARestrictedBody(t *testing.T) {
	onBoth(t, func(t *testing.T, in *installation) {
		in.env = append(in.env, "PILCROW_RATE_LIMIT=off")
		s := &shop{stripe: in.withStripe(), site: "default", token: in.ownerToken()}
		s.server = in.start()
		values := s.withPaidPosts()
		public, private := s.everyRoute(values)
		s.giveKeys()
		s.addProduct()
		stranger, visitor, member := http.Header{}, s.signIn("visitor@example.com"), s.signIn("member@example.com")
		s.subscribe(member)
		deliver(t, s.stripe, "webhook", s.server)
		leaks := func(reader http.Header) map[string]fetched {
			found := map[string]fetched{}
			for _, request := range public {
				body := map[bool]string{true: `{"collection":"posts","id":"own"}`}[strings.HasPrefix(request, "P")]
				reply := s.fetch(reader, request, body)
				if reply.status >= http.StatusInternalServerError && !strings.Contains(reply.body, "NOT_CONNECTED") {
					t.Errorf("%s failed, and so shows nothing: %s", request, reply.body)
				}
				confirmsGuess := strings.Contains(request, guessedWord) && reply.data("items.#").Int() > 0
				if strings.Contains(fmt.Sprint(reply), hiddenWord) || confirmsGuess {
					found[request] = reply
				}
			}
			return found
		}
		closedTo := func(who string, reader http.Header) {
			for request, reply := range leaks(reader) {
				t.Errorf("%s got the body from %s: %.300s", who, request, reply.body)
			}
		}

		open := leaks(stranger) // which also fills the cache
		for _, part := range []string{"/posts/own?", "/posts/termed?", "/posts?", "/posts/free?expand", "/search?", "/resolve?", "posts.rss", "posts.atom", "posts.json"} {
			if !slices.ContainsFunc(slices.Collect(maps.Keys(open)), func(request string) bool { return strings.Contains(request, part) }) {
				t.Errorf("even before any restriction, nothing like %s has the body", part)
			}
		}
		s.restrict(values["group"][0])
		closedTo("a stranger", stranger)

		paidFor := leaks(member)
		for request := range open {
			if reply, got := paidFor[request]; !got || reply.header.Get("Cache-Control") != "private, no-store" {
				t.Errorf("a member got the body from %s: %v, with the headers %v", request, got, reply.header)
			}
		}
		t.Logf("%d public requests, of which %d have the body for a member; %d private routes", len(public), len(paidFor), len(private))
		closedTo("a stranger who came after a member", stranger)
		closedTo("a reader who has not paid", visitor)
		if teaser := s.fetch(stranger, "GET /api/public/content/posts/termed?format=markdown", ""); teaser.data("item.plugins.memberships.locked").Raw != "true" ||
			strings.TrimSpace(teaser.data("item.data.content").Str) != "It begins." || teaser.data("item.data.title").Str != "Story" {
			t.Errorf("the teaser is %s", teaser.body)
		}
		s.fetch(stranger, "GET /api/public/content/posts/free", "")
		if free := s.fetch(member, "GET /api/public/content/posts/free", ""); strings.Contains(free.header.Get("Cache-Control"), "no-store") {
			t.Errorf("a free post is kept from caches: %v", free.header)
		}

		member.Set("X-Pilcrow-Request", "1")
		asBearer := member.Clone()
		asBearer.Set("Authorization", "Bearer "+member.Get("X-Pilcrow-Reader"))
		for _, request := range private {
			for _, header := range []http.Header{member, asBearer} {
				if reply := s.fetch(header, request, ""); reply.status != http.StatusUnauthorized {
					t.Errorf("%s answered a member with %d %.200s", request, reply.status, reply.body)
				}
			}
		}

		s.stripe.Change(s.stripe.Last("subscription").ID(), "customer.subscription.deleted", stripetest.Object{"status": "canceled"})
		deliver(t, s.stripe, "webhook", s.server)
		closedTo("a member who has cancelled", member)
	})
}

func TestRestrictionsFollowASiteThatIsCopiedUnderNewIDs(t *testing.T) {
	t.Parallel()
	in := install(t)
	s := &shop{stripe: in.withStripe(), token: in.ownerToken()}
	s.server = in.start()
	term := s.withPaidPosts()["group"][0]
	s.call(s.token, "POST /api/admin/plugins/memberships/enable", "")
	s.giveKeys()
	s.addProduct()
	s.restrict(term)
	in.run("export", "site.zip")
	in.run("site", "create", "copy")
	in.run("import", "site.zip", "--site", "copy")
	if early := in.start().fetch(http.Header{}, "GET /api/public/content/posts?site=copy", ""); !strings.Contains(early.body, "PLUGIN_FAILED") {
		t.Errorf("before the plugin is enabled there, the copy answers %s", early.body)
	}
	in.run("plugin", "enable", "memberships", "--site", "copy")
	if list := in.start().call("", "GET /api/public/content/posts?site=copy", ""); strings.Contains(list.Raw, hiddenWord) || list.Get("items.#.plugins.memberships.locked").Raw != "[true,true]" {
		t.Errorf("the copy delivers %s", list.Raw)
	}
}
