package app_test

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// furnishForTools adds what only tools name.
func furnishForTools(s *apitest.Server, admin apitest.Client, collection, word string) things {
	in, picture := furnish(s, admin, collection, word), apitest.PNG(4, 4)
	admin.Do("DELETE /api/roles/" + in["{role}"]).OK() // there are more tools than a site may have of these
	admin.Do("DELETE /api/webhooks/" + in["{webhook}"]).OK()
	admin.Field(collection, "place geo").OK()
	admin.Publish(collection, `{"data":{"title":%q,"place":{"lat":1,"lng":2}}}`, word)
	ticket := admin.OK("POST /api/uploads", `{"filename":"%s.png","contentType":"image/png","size":%d}`, word, len(picture))
	admin.OK("PUT /api/media/"+ticket.Text("mediaId")+"/upload", picture)
	in["{sentKey}"], in["{menuId}"] = ticket.Text("storageKey"), admin.OK("GET /api/menus/"+in["{menu}"]).Text("id")
	in["{released}"] = admin.OK("POST /api/releases", `{"name":%q}`, word).Text("item.id")
	admin.OK("POST /api/releases/"+in["{released}"]+"/entries", `{"entries":[{"collection":%q,"id":%q}]}`, collection, apitest.ID(admin.Create(collection, `{"data":{"title":%q}}`, word)))
	admin.OK("POST /api/releases/" + in["{released}"] + "/publish")
	admin.OK("POST /api/releases/"+in["{release}"]+"/schedule", `{"scheduledAt":"2090-01-01T00:00:00Z"}`)
	in["{rev}"] = admin.OK("GET /api/content/" + collection + "/" + in["{entry}"]).Text("_rev")
	return in
}

func (in things) call(client apitest.Client, tool string, a access) apitest.Reply {
	for placeholder, value := range in {
		a.body = strings.ReplaceAll(a.body, placeholder, value)
	}
	return client.Tool(tool, a.body)
}

func TestNoToolGivesAwayMoreThanItShould(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("rival")
		rival, maker, people := s.Member("rival", contracts.Admin), s.Admin(), gather(s)
		ours, theirs := furnishForTools(s, maker, "posts", "ours"), furnishForTools(s, rival, "posts", theirWord)
		theirsAlone := furnishForTools(s, rival, "secrets", theirWord)
		lastChange := func(admin apitest.Client) string { return admin.OK("GET /api/audit?limit=1").Body }
		rivalBefore, table := lastChange(rival), toolTable()

		tools := maker.MCP("tools/list", "{}").Get("result.tools").Array()
		if len(tools) != len(table) {
			t.Errorf("%d tools are offered, and the table has %d", len(tools), len(table))
		}
		for n, tool := range tools {
			name, isRead := tool.Get("name").Str, tool.Get("annotations.readOnlyHint").Bool()
			t.Run(name, func(t *testing.T) {
				a, known := table[name]
				if !known {
					t.Fatal("toolTable lacks it")
				}
				agent := s.Member(contracts.DefaultSite, a.least, a.scope).In(t)
				before := lastChange(maker)
				for _, role := range contracts.Roles() {
					if role < a.least {
						ours.call(people.byRole[role].In(t), name, a).Refused(400, "FORBIDDEN")
					}
				}
				ours.call(people.lacking[a.scope].In(t), name, a).Refused(400, "INSUFFICIENT_SCOPE")
				checkOtherSitesThings(t, people.byRole[owner].In(t), ours, theirs, theirsAlone, name, a)

				// The refusals mean something only if such a call can get through, and with that one scope.
				if isRead {
					a.checkAnswer(t, ours.call(agent, name, a))
				}
				if lastChange(maker) != before {
					t.Error("a read or a refused call changed something")
				}
				if !isRead {
					target := furnishForTools(s, maker, fmt.Sprint("spare", n), "ours")
					before = lastChange(maker)
					a.checkAnswer(t, target.call(agent, name, a))
					if lastChange(maker) != before {
						maker.In(t).OK("GET /api/audit?limit=1").Has("items.0.via", `"agent"`).Has("items.0.details.tool", `"`+name+`"`).Has("items.0.actorId", `"`+agent.ID+`"`)
					} else if !slices.Contains([]string{"schema_activate_block_type_version", "media_usage_repair"}, name) {
						t.Error("the audit log has no record of it")
					}
				}
			})
		}
		if lastChange(rival) != rivalBefore {
			t.Error("something changed in the other site")
		}
	})
}

// checkOtherSitesThings swaps each thing that is named for another site's, and then all of them at once.
func checkOtherSitesThings(t *testing.T, client apitest.Client, ours, theirs, theirsAlone things, tool string, a access) {
	var attempts []things
	for _, placeholder := range regexp.MustCompile(`\{\w+\}`).FindAllString(a.body, -1) {
		mixed := maps.Clone(ours)
		switch mixed[placeholder] = theirs[placeholder]; placeholder {
		case "{rev}", "{fingerprint}":
			continue // they name nothing
		case "{collection}":
			mixed[placeholder] = theirsAlone[placeholder]
		}
		attempts = append(attempts, mixed, theirsAlone)
	}
	for _, attempt := range attempts {
		reply := attempt.call(client, tool, a)
		if code := reply.Error("code"); !strings.HasSuffix(code, "NOT_FOUND") && !strings.Contains(reply.Error("message"), "names no") {
			t.Errorf("another site's things got %.500s", reply.Body)
		}
	}
}
