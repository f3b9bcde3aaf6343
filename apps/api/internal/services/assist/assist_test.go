package assist_test

import (
	"bufio"
	"bytes"
	"image/png"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai/aitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const rewrite, words = "POST /api/ai/rewrite", `{"text":"a secret plan"}`

func TestItIsOffUnlessConfigured(t *testing.T) {
	off := apitest.OnSQLite(t)
	off.Anybody().OK("GET /api/capabilities").Has("ai.enabled", "false")
	off.Admin().OK("GET /api/ai").Has("enabled", "false")
	off.Admin().Do(rewrite, words).Refused(400, "NOT_CONFIGURED")
	on, _ := withModel(t, off, nil)
	if reply := on.Anybody().OK("GET /api/capabilities").Has("ai.enabled", "true"); strings.Contains(reply.Body, aitest.Key) {
		t.Error("the key is a capability")
	}
}

func TestARewriteIsStreamedCheckedAndAuditedWithoutItsText(t *testing.T) {
	s, provider := withModel(t, apitest.OnSQLite(t), apitest.Settings{"ai-max-tokens": "300"})
	admin := s.Admin()
	admin.OK(rewrite, `{"passages":[[{"text":"See "},{"text":"this","marked":true},{"text":"f()","fixed":true}]],"style":"shorten","instruction":"No puns"}`).
		Has("passages", `[[{"run":0,"text":"SEE "},{"run":1,"text":"THIS"},{"run":2,"text":"f()"}]]`)
	if asked := provider.Asked()[0]; asked.MaxTokens != 300 || !strings.Contains(asked.System, "shorter") || !strings.Contains(asked.System, "No puns") {
		t.Errorf("asked %+v", asked)
	}
	admin.Do(rewrite, `{"text":" "}`).Invalid("text")
	admin.Do(rewrite, `{"passages":[[]]}`).Invalid("passages.0")

	streaming := admin.With("Accept", "text/event-stream")
	const begun = "event: text\ndata: {\"text\":\"A \"}\n\n"
	if body := streaming.Do(rewrite, words).Body; !strings.HasPrefix(body, begun) || !strings.Contains(body, "event: result\ndata: "+`{"success":true,"data":{"text":"A SECRET PLAN"`) {
		t.Errorf("got %s", body)
	}
	record := admin.OK("GET /api/audit?action=ai.used").Has("items.#", "2").Has("items.0.actorId", `"`+admin.ID+`"`).
		Has("items.0.details", `{"inputTokens":25,"model":"test-model","outcome":"answered","outputTokens":15,"requests":1,"task":"rewrite"}`)
	if strings.Contains(strings.ToLower(record.Body), "secret") {
		t.Errorf("the audit log has the text: %s", record.Body)
	}

	const whole = `<p id="1">A plan</p>`
	for code, replies := range map[string][]aitest.Reply{
		"AI_BAD_ANSWER":  {{Text: whole, Stop: ai.Truncated}, {Text: `<p id="1">A pl`}, {Text: "A plan"}},
		"AI_REFUSED":     {{Text: whole, Stop: ai.Refused}},
		"AI_UNAVAILABLE": {{Text: whole, Cut: true}, {Text: whole, Fail: true, Message: "org-123"}},
	} {
		for _, reply := range replies {
			provider.Say(reply)
			if body := streaming.Do(rewrite, words).Body; !strings.HasPrefix(body, begun) || !strings.Contains(body, `{"success":false,"error":{"code":"`+code) || strings.Contains(body, "org-123") {
				t.Errorf("%+v: got %s", reply, body)
			}
		}
	}
	provider.Say(aitest.Reply{Status: 429, RetryAfter: "90"})
	if wait := streaming.Do(rewrite, words).Refused(503, "AI_UNAVAILABLE").Header.Get("Retry-After"); wait != "90" {
		t.Errorf("Retry-After is %q", wait)
	}
}

func TestAClientThatLeavesEndsTheProvidersRequest(t *testing.T) {
	s, provider := withModel(t, apitest.OnSQLite(t), nil)
	admin, server := s.Admin(), httptest.NewServer(s.Handler)
	defer server.Close()
	provider.Say(aitest.Reply{Text: `<p id="1">Begun `, Hold: make(chan struct{})})
	request, _ := http.NewRequestWithContext(t.Context(), http.MethodPost, server.URL+"/api/ai/rewrite", strings.NewReader(words))
	token := admin.OK("POST /api/tokens", `{"name":"Own","scopes":["content:write"]}`).Text("token")
	request.Header = http.Header{"Authorization": {"Bearer " + token}, "Accept": {"text/event-stream"}, "Content-Type": {"application/json"}}
	response, err := server.Client().Do(request)
	if err != nil {
		t.Fatal(err)
	}
	if line, _ := bufio.NewReader(response.Body).ReadString('}'); !strings.Contains(line, "Begun") {
		t.Errorf("got %q", line)
	}
	response.Body.Close()
	s.Eventually("the provider's request has ended, and is recorded", func() bool {
		return len(provider.Left) == 1 && admin.OK("GET /api/audit?action=ai.used").Text("items.0.details.outcome") == "cancelled"
	})
}

func TestASitesQuotaHoldsAmongConcurrentRequestsAndIsItsOwn(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s, provider := withModel(t, s, apitest.Settings{"ai-daily-quota": "3"})
		s.SetClock("2030-01-01T10:00:00Z")
		s.AddSite("other")
		admin, owner := s.Admin(), s.Owner()
		var all sync.WaitGroup
		for range 8 {
			all.Go(func() { admin.Do(rewrite, words) })
		}
		if all.Wait(); len(provider.Asked()) != 3 {
			t.Errorf("%d requests were made", len(provider.Asked()))
		}
		admin.Do(rewrite, words).Refused(429, "QUOTA_EXCEEDED")
		owner.OK("GET /api/sites/default/usage").Has("item.aiRequestsToday", "3")
		s.Member("other", contracts.Contributor).OK(rewrite, words)
		s.Advance(14 * time.Hour)
		admin.OK(rewrite, words)

		admin.Do("PUT /api/sites/default", `{"aiDailyQuota":9}`).Forbidden()
		owner.OK("PUT /api/sites/default", `{"aiDailyQuota":0}`)
		admin.OK("GET /api/ai").Has("enabled", "false")
		admin.Do(rewrite, words).Refused(400, "NOT_CONFIGURED")
	})
}

func TestOnePersonIsRateLimited(t *testing.T) {
	s, provider := withModel(t, apitest.OnSQLite(t), apitest.Settings{"rate-limit": "on"})
	admin := s.Admin()
	s.Eventually("the limit is reached", func() bool { return admin.Do(rewrite, words).Error("code") == "RATE_LIMITED" })
	if len(provider.Asked()) < 30 {
		t.Errorf("only %d requests got through", len(provider.Asked()))
	}
	s.Admin().OK(rewrite, words)
}

func TestAltTextIsOfASmallCopyAndIsNotStored(t *testing.T) {
	s, provider := withModel(t, apitest.OnSQLite(t), nil)
	admin := s.Admin()
	id := admin.Upload("wide.png", apitest.PNG(2000, 100)).OK().Text("item.id")
	provider.Say(aitest.Reply{Text: " Ein\nStreifen. "}, aitest.Reply{Text: strings.Repeat("long ", 200)})
	admin.OK("POST /api/ai/media/"+id+"/alt-text", `{"locale":"de"}`).Has("text", `"Ein Streifen."`)
	asked := provider.Asked()[0]
	if size, err := png.DecodeConfig(bytes.NewReader(asked.Images[0].Data)); err != nil || size.Width != 1024 || !strings.Contains(asked.Prompt, "tag de") {
		t.Errorf("asked %q with %+v, %v", asked.Prompt, size, err)
	}
	admin.OK("GET /api/media/"+id).Has("item.alt", "null")
	admin.Do("POST /api/ai/media/"+id+"/alt-text").Refused(503, "AI_BAD_ANSWER")
	admin.Do("POST /api/ai/media/"+admin.Upload("a.pdf", apitest.PDF()).OK().Text("item.id")+"/alt-text").Refused(400, "INVALID_TYPE")
}

func TestAModelsThoughtsAreNoPartOfItsAnswer(t *testing.T) {
	s, provider := withModel(t, apitest.OnSQLite(t), nil)
	admin := s.Admin()
	admin.Collection("posts", "title string")
	summary := at(admin.Create("posts", `{"data":{"title":"Boats"}}`), "summary")
	provider.Say(aitest.Reply{Text: "<think>Let me see.</think>\n\nOf boats."})
	admin.OK(summary, "{}").Has("text", `"Of boats."`)
	provider.Say(aitest.Reply{Text: "<think>Let me see."})
	if reply := admin.Do(summary, "{}"); reply.Error("code") != "AI_BAD_ANSWER" {
		t.Errorf("got %s", reply.Body)
	}
}
