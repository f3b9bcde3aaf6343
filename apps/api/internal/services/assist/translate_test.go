package assist_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai/aitest"
)

// What stands between « and » is for the model. All else must come back byte for byte.
const article = `{"title":"«Fish & <chips>»","code":"abc","count":12345678901234567,"link":"https://a.example/x","kind":"plain",` +
	`"cover":{"provider":"external","src":"https://a.example/c.png","alt":"«A boat»"},"extra":{"note":"json"},` +
	`"layout":[{"_type":"callout","_key":"c","_version":1,"heading":"«Mind»","tone":"plain"}],` +
	`"faq":[{"_key":"r1","ask":"«Why»","rank":1.50,"own":"unknown"},{"ask":"«How»","rank":null}],"body":[` +
	`{"_type":"block","_key":"b1","style":"h2","listItem":"bullet","level":2,"markDefs":[{"_key":"l1","_type":"link","href":"https://a.example/more"}],"children":[` +
	`{"_type":"span","_key":"s1","text":"«Read »","marks":[]},{"_type":"span","_key":"s2","text":"«more»","marks":["l1","strong"]},` +
	`{"_type":"mention","_key":"m1","text":"object"},{"_type":"span","_key":"s3","text":"snippet()","marks":["code"]}]},` +
	`{"_type":"block","_key":"b2","children":[{"_type":"span","_key":"s4","text":""}]},` +
	`{"_type":"image","_key":"i1","asset":{"url":"https://a.example/i.png"},"alt":"«A net»","caption":"«At dawn»"},` +
	`{"_type":"code","_key":"c1","code":"let listing"},{"_type":"widget","_key":"w1","text":"foreign","n":1e3},` +
	`{"_type":"table","_key":"t1","rows":[{"_key":"tr","cells":[{"_key":"td","content":[{"_type":"span","_key":"s5","text":"«Cell»"}]}]}]},` +
	`{"_type":"columns","_key":"k1","columns":[{"_type":"column","_key":"k2","content":[{"_type":"block","_key":"b3","children":[{"_type":"span","_key":"s6","text":"«Deep»"}]}]}]}]}`

func TestATranslationChangesWordsAloneAndIsStoredOnlyWhenAccepted(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s, provider := withModel(t, s, nil)
		admin := s.Admin()
		admin.OK("POST /api/schema/block-types", `{"slug":"callout","label":"Callout","fields":[{"slug":"heading","label":"Heading","type":"string"},`+
			`{"slug":"tone","label":"Tone","type":"select","validation":{"options":["plain"]}}]}`)
		admin.Collection("posts", "title string", `code string "validation":{"pattern":"^[a-z]+$"}`, "count json", "link url", `kind select "validation":{"options":["plain"]}`,
			"cover image", "extra json", `faq repeater "validation":{"subFields":[{"slug":"ask","label":"Ask","type":"string"},{"slug":"rank","label":"Rank","type":"number"}]}`,
			`layout blocks "validation":{"allowedTypes":["callout"]}`, "body portableText", `sku string "translatable":false`)
		admin.OK("PUT /api/schema/collections/posts", `{"hasSeo":true}`)
		marked := regexp.MustCompile(`«[^»]*»`)
		unmark := strings.NewReplacer("«", "", "»", "").Replace
		source := admin.Create("posts", `{"data":%s,"seo":{"title":"Found","canonical":"https://a.example/own"}}`, strings.Replace(unmark(article), "{", `{"sku":"shared",`, 1))

		suggestion := admin.OK(at(source, "translation"), `{"locale":"de"}`)
		admin.OK("GET /api/content/posts").Has("items.#", "1")
		for _, kept := range []string{"a.example", "snippet", "listing", "foreign", "shared", "unknown"} {
			if strings.Contains(sent(provider), kept) {
				t.Errorf("the model was sent %q", kept)
			}
		}

		draft := admin.OK("POST /api/content/posts", suggestion.JSON("entry")).Has("item.status", `"draft"`).Has("item.locale", `"de"`).
			Has("item.data.sku", `"shared"`).Has("item.seo.title", `"FOUND"`).Has("item.seo.canonical", "null").Has("item.translationGroup", fmt.Sprintf("%q", apitest.ID(source)))
		want := admin.OK("POST /api/content/posts", `{"data":%s}`, unmark(marked.ReplaceAllStringFunc(article, strings.ToUpper)))
		for _, field := range strings.Fields("title code count link kind cover extra layout faq body") {
			draft.Has("item.data."+field, want.JSON("item.data."+field))
		}
		admin.Do(at(source, "translation"), `{"locale":"DE"}`).Refused(409, "CONFLICT", "locale")
		admin.Do(at(source, "translation"), `{"locale":"no language"}`).Invalid("locale")
		if len(provider.Asked()) != 1 {
			t.Errorf("%d requests were paid for", len(provider.Asked()))
		}
	})
}

func TestSpansFollowTheWordOrderOfTheOtherLanguage(t *testing.T) {
	s, provider := withModel(t, apitest.OnSQLite(t), nil)
	admin := s.Admin()
	admin.Collection("posts", "body portableText")
	source := admin.Create("posts", `{"data":{"body":[{"_type":"block","_key":"b","children":[{"_type":"span","_key":"a","text":"Read "},{"_type":"span","_key":"z","text":"this","marks":["em"]}]}]}}`)
	provider.Say(aitest.Reply{Text: `<p id="1"><s id="2">Dies</s><s id="1"> lesen</s></p>`})
	admin.OK(at(source, "translation"), `{"locale":"de"}`).
		Has("entry.data.body.0.children", `[{"_type":"span","_key":"z","text":"Dies","marks":["em"]},{"_type":"span","_key":"a","text":" lesen"}]`)
	provider.Say(aitest.Reply{Text: `<p id="1"><s id="1">Dies lesen</s></p>`})
	admin.Do(at(source, "translation"), `{"locale":"de"}`).Refused(503, "AI_BAD_ANSWER")
}

func TestALongEntryGoesInSeveralRequestsAndFailsAsAWhole(t *testing.T) {
	s, provider := withModel(t, apitest.OnSQLite(t), nil)
	admin, owner := s.Admin(), s.Owner()
	admin.Collection("posts", "body text")
	body := strings.Repeat("Some wörds in a sentence. ", 500) + "\n\n" + strings.Repeat("é", 5000)
	source := admin.Create("posts", `{"data":{"body":%q}}`, body)
	if got := admin.OK(at(source, "translation"), `{"locale":"de"}`).Text("entry.data.body"); got != strings.ToUpper(body) || len(provider.Asked()) < 4 {
		t.Errorf("got %d bytes for %d, in %d requests", len(got), len(body), len(provider.Asked()))
	}
	requests := len(provider.Asked())

	provider.Answer(func(asked aitest.Asked) aitest.Reply {
		reply := shout(asked)
		if len(provider.Asked()) == 2 {
			reply.Stop = ai.Truncated
		}
		return reply
	})
	admin.Do(at(source, "translation"), `{"locale":"de"}`).Refused(503, "AI_BAD_ANSWER")
	admin.OK("GET /api/ai").Has("requestsToday", fmt.Sprint(requests+2))

	owner.OK("PUT /api/sites/default", `{"aiDailyQuota":%d}`, 2*requests+1)
	admin.Do(at(source, "translation"), `{"locale":"de"}`).Refused(429, "QUOTA_EXCEEDED")
	admin.At(s.With(apitest.Settings{"ai-max-input-kb": "20"})).Do(at(source, "translation"), `{"locale":"de"}`).Refused(413, "PAYLOAD_TOO_LARGE")
	if len(provider.Asked()) != 2 {
		t.Error("a translation that could not be finished was begun")
	}
}

func TestTheProviderGetsOnlyFieldsThatTheAskerSees(t *testing.T) {
	s, provider := withModel(t, apitest.OnSQLite(t), nil)
	admin, copywriter := s.Admin(), s.As(40)
	admin.Collection("posts", "title string", "excerpt text", "cost text", `memo text "private":true`)
	admin.Collection("closed", "title string")
	role := admin.OK("POST /api/roles", `{"name":"Copy","baseRole":40,"collections":{"posts":{"hiddenFields":["cost"]},"closed":{"role":10}}}`).Text("item.id")
	admin.OK("PUT /api/users/"+copywriter.ID, `{"customRoleId":%q}`, role)
	source := admin.Publish("posts", `{"data":{"title":"_open","excerpt":"_old","cost":"_hidden","memo":"_private"}}`)
	for _, c := range []struct {
		who              apitest.Client
		task, body, want string
	}{
		{admin, "translation", `{"locale":"de"}`, "_open _old _hidden _private"},
		{copywriter, "translation", `{"locale":"de"}`, "_open _old _private"},
		{admin, "summary", `{"without":"excerpt"}`, "_open _hidden"},
		{copywriter, "summary", `{}`, "_open _old"},
	} {
		provider.Answer(shout)
		c.who.OK(at(source, c.task), c.body)
		if got := strings.Join(regexp.MustCompile(`_\w+`).FindAllString(sent(provider), -1), " "); got != c.want {
			t.Errorf("%s: sent %q, want %q", c.task, got, c.want)
		}
	}
	copywriter.Do(at(admin.Publish("closed", `{"data":{"title":"Closed"}}`), "summary")).Forbidden()
}
