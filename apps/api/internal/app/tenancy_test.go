package app_test

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// things is one of everything that a path can name, in one site.
type things map[string]string

// furnish gives a site a collection with a published, edited and scheduled entry, and one in the trash.
func furnish(s *apitest.Server, admin apitest.Client, collection, word string) things {
	admin.Collection(collection, "title string", word+" text")
	admin.OK("POST /api/settings", `{"title":%q}`, word)
	entry := admin.Publish(collection, `{"slug":"same","data":{"title":%q}}`, word)
	revision := admin.OK("PUT "+entry, `{"data":{"title":"%s draft"}}`, word).Text("item.draftRevisionId")
	admin.OK("POST "+entry+"/schedule", `{"scheduledAt":"2090-01-01T00:00:00Z"}`)
	trashed := admin.Create(collection, `{"data":{"title":%q}}`, word)
	admin.OK("DELETE " + trashed)
	token := admin.OK("POST /api/tokens", `{"name":%q,"scopes":["admin"]}`, word).Text("info.id")
	address := collection + "@" + word + ".example"
	admin.OK("POST /api/email/test", `{"email":%q}`, address)
	member := s.Member(admin.SiteID, contracts.Author)
	in := things{
		"{user}": member.ID, "{session}": s.Session(member).OK("GET /api/auth/sessions").Text("items.0.id"), "{passkey}": contracts.NewID(),
		"{invitation}": admin.OK("POST /api/auth/invite", `{"email":%q}`, address).Text("item.id"),
		"{domain}":     admin.OK("POST /api/allowed-domains", `{"domain":"%s.%s.example"}`, collection, word).Text("item.domain"),
		"{collection}": collection, "{field}": word, "{entry}": apitest.ID(entry), "{trashed}": apitest.ID(trashed),
		"{revision}": revision, "{token}": token,
	}
	_ = s.Failures.Record(context.Background(), contracts.FailedJob{SiteID: contracts.NullString(admin.SiteID), Kind: word, Payload: "{}"}) // else there is no id below
	in["{job}"] = admin.OK("GET /api/failed-jobs").Text("items.0.id")
	in["{webhook}"] = admin.OK("POST /api/webhooks", `{"name":%q,"url":"https://hooks.example/","events":["comment.deleted"]}`, word).Text("item.id")
	in["{delivery}"], in["{feed}"] = admin.OK("POST /api/webhooks/"+in["{webhook}"]+"/test").Text("item.id"), collection+".json"
	furnishTeamwork(admin, word, in)
	furnishTransfer(s, admin, word, in)
	furnishPlugins(s, admin, collection+word, in)
	furnishMedia(admin, collection+word, in)
	furnishStructure(s, admin, collection+word, in)
	return in
}

func (in things) request(client apitest.Client, route string, a access) apitest.Reply {
	for placeholder, other := range a.aim {
		route = strings.ReplaceAll(route, placeholder, other)
	}
	for placeholder, value := range in {
		route, a.body = strings.ReplaceAll(route, placeholder, value), strings.ReplaceAll(a.body, placeholder, value)
	}
	return client.Multipart().Do(route+"?force=true&"+a.query, a.body)
}

func TestEveryRouteIsDocumentedAndInTheTenancyTable(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		var document struct{ Paths map[string]map[string]any }
		if err := json.Unmarshal([]byte(s.Anybody().Do("GET /openapi.json").Body), &document); err != nil {
			t.Fatal(err)
		}
		var documented, served []string
		for path, operations := range document.Paths {
			for method := range operations {
				documented = append(documented, strings.ToUpper(method)+" "+path)
			}
		}
		for _, route := range s.Handler.Routes() {
			// The admin's files and the documents are no part of the API.
			if !slices.Contains([]string{"/", "/admin", "/admin/*", "/docs", "/docs/*", "/openapi.json"}, route.Path) {
				served = append(served, route.Method+" "+regexp.MustCompile(`:(\w+)`).ReplaceAllString(route.Path, "{$1}"))
			}
		}
		slices.Sort(documented)
		slices.Sort(served)
		if diff := gocmp.Diff(served, documented); diff != "" {
			t.Errorf("served (-) and documented (+) routes differ:\n%s", diff)
		}
		if diff := gocmp.Diff(served, slices.Sorted(maps.Keys(routeTable()))); diff != "" {
			t.Errorf("served routes (-) and the tenancy table (+) differ:\n%s", diff)
		}
	})
}

func TestNoRouteGivesAwayMoreThanItShould(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("rival")
		rival, maker, people := s.Member("rival", contracts.Admin), s.Admin(), gather(s)
		furnishOurs := func(collection string) things {
			ours := furnish(s, maker, collection, "ours")
			ours["{site}"] = collection
			s.AddSite(collection)
			return ours
		}
		ours, theirs := furnishOurs("posts"), furnish(s, rival, "posts", theirWord)
		lastChange := func() string {
			return maker.OK("GET /api/audit?limit=1").Body + rival.OK("GET /api/audit?limit=1").Body
		}

		for n, route := range slices.Sorted(maps.Keys(routeTable())) {
			t.Run(route, func(t *testing.T) {
				a, before := routeTable()[route], lastChange()
				people.checkRefusals(t, ours, route, a)
				checkOtherSitesIDs(t, people.mightiest(a), ours, theirs, route, a)
				target, client, isRead := ours, people.byRole[a.least], strings.HasPrefix(route, "GET ")
				if isRead {
					ours.request(client.In(t), route, a)
				}
				if lastChange() != before {
					t.Error("a read or a refused request changed something")
				}

				// The refusals mean something only if such a request can get through.
				if a.ownAccount {
					client = s.Session(s.As(a.least))
				} else if !isRead && a.least != anybody {
					target = furnishOurs(fmt.Sprint("spare", n))
					// There are more routes than a site may have roles or webhooks.
					defer maker.Do("DELETE /api/roles/" + target["{role}"])
					defer maker.Do("DELETE /api/webhooks/" + target["{webhook}"])
				}
				a.checkAnswer(t, target.request(client.In(t), route, a))
			})
		}
	})
}

func (a access) checkAnswer(t *testing.T, reply apitest.Reply) {
	if a.status == 0 && a.answers == "" {
		reply.OK()
	} else if reply.Error("code") != a.answers || a.status != 0 && reply.Status != a.status {
		t.Errorf("got %d %.500s, want %+v", reply.Status, reply.Body, a)
	}
	if strings.Contains(reply.Body, theirWord) {
		t.Errorf("the reply shows another site's data: %s", reply.Body)
	}
}

// theirWord is in everything that the other site has.
const theirWord = "confidential"

// cast is a member of the default site for each role, and an admin lacking each scope.
type cast struct {
	byRole         map[contracts.Role]apitest.Client
	lacking        map[contracts.Scope]apitest.Client
	ownerInBrowser apitest.Client
}

func (people cast) mightiest(a access) apitest.Client {
	if a.ownAccount {
		return people.ownerInBrowser
	}
	return people.byRole[owner]
}

func gather(s *apitest.Server) cast {
	people := cast{map[contracts.Role]apitest.Client{anybody: s.Anybody(), owner: s.Owner()}, map[contracts.Scope]apitest.Client{}, s.Session(s.Owner())}
	for _, role := range contracts.Roles() {
		people.byRole[role] = s.As(role)
	}
	for _, missing := range contracts.Scopes() {
		others := slices.DeleteFunc(contracts.Scopes(), func(scope contracts.Scope) bool { return scope.Covers(missing) })
		people.lacking[missing] = s.Member("default", contracts.Admin, others...)
	}
	return people
}

func (people cast) checkRefusals(t *testing.T, ours things, route string, a access) {
	try := func(client apitest.Client) apitest.Reply { return ours.request(client.In(t), route, a) }
	signedOut := people.byRole[anybody]
	if a.least == anybody {
		if reply := try(signedOut.With("Origin", "https://evil.example")); !strings.HasPrefix(route, "GET ") && reply.Status != 403 {
			t.Errorf("a write from a foreign page got %d", reply.Status)
		}
		return
	}
	if a.ownAccount {
		try(people.byRole[owner]).Forbidden()
	}
	try(signedOut.With("X-Pilcrow-Request", "1")).Refused(401, "NOT_AUTHENTICATED")
	try(signedOut.With("Authorization", "Bearer ec_pat_unknown")).Refused(401, "INVALID_TOKEN")
	if !strings.HasPrefix(route, "GET ") {
		try(signedOut).Refused(403, "CSRF_REJECTED")
		try(people.ownerInBrowser.With("X-Pilcrow-Request", "")).Refused(403, "CSRF_REJECTED")
	}
	for _, role := range contracts.Roles() {
		if role < a.least {
			try(people.byRole[role]).Forbidden()
		}
	}
	try(people.lacking[a.scope]).Refused(403, "INSUFFICIENT_SCOPE")
	try(people.byRole[owner].With("X-Pilcrow-Site", "rival")).Refused(409, "SITE_MISMATCH")
}

// checkOtherSitesIDs swaps each id in the path for another site's. Not even an instance owner gets through.
func checkOtherSitesIDs(t *testing.T, client apitest.Client, ours, theirs things, route string, a access) {
	for _, placeholder := range regexp.MustCompile(`\{\w+\}`).FindAllString(route, -1) {
		if slices.Contains([]string{"{collection}", "{feed}", "{site}", "{key}", "{version}", "{backup}", "{plugin}", "{route}", "{bundle}"}, placeholder) {
			continue // the same name in both sites, an owner's business, a public address, and no id
		}
		placeholder = cmp.Or(a.aim[placeholder], placeholder)
		if theirs[placeholder] == "" {
			t.Fatalf("furnish makes no %s", placeholder)
		}
		mixed := maps.Clone(ours)
		mixed[placeholder] = theirs[placeholder]
		if reply := mixed.request(client.In(t), route, a); placeholder == "{blockType}" {
			reply.Refused(404, "BLOCK_TYPE_NOT_FOUND")
		} else {
			reply.Missing()
		}
	}
}

func TestTwoSitesHaveTheSameSlugsAndDifferentFields(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("acme", "acme.example.com")
		first, second := s.Admin(), s.Member("acme", contracts.Admin)
		first.Collection("posts", "title string", "rank integer")
		second.Collection("posts", "headline string", "rank boolean")
		second.Collection("only_acme")
		first.Publish("posts", `{"slug":"home","data":{"title":"First","rank":7}}`)
		second.Publish("posts", `{"slug":"home","data":{"headline":"Second","rank":true}}`)
		const firstData, secondData = `{"rank":7,"title":"First"}`, `{"headline":"Second","rank":true}`

		first.OK("GET /api/content/posts?site=acme").Has("items.#.data", "["+firstData+"]")
		second.OK("GET /api/content/posts").Has("items.#.data", "["+secondData+"]")
		first.Do("POST /api/content/posts", `{"data":{"headline":"x"}}`).Invalid("headline")
		first.Do("GET /api/content/only_acme").Refused(404, "COLLECTION_NOT_FOUND")
		first.Do("PUT /api/content/posts/home", `{"authorId":%q}`, second.ID).Invalid("authorId")

		reader, home := s.Anybody(), "GET /api/public/content/posts/home"
		reader.OK(home).Has("item.data", firstData)
		reader.OK(home+"?site=acme").Has("item.data", secondData)
		reader.With("X-Pilcrow-Site", "acme").OK(home).Has("item.data", secondData)
		reader.With("Host", "ACME.example.com:8080").OK(home).Has("item.data", secondData)
		reader.With("Host", "acme.example.com").OK(home+"?site=default").Has("item.data", firstData)
		second.OK(home).Has("item.data", firstData)
		reader.Do(home+"?site=nowhere").Refused(404, "SITE_NOT_FOUND")
		if vary := reader.OK(home).Header.Get("Vary"); vary != "X-Pilcrow-Site, Authorization, Accept-Encoding" {
			t.Errorf("Vary is %q", vary)
		}
	})
}
