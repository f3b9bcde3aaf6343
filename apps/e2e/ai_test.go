package e2e

import (
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai/aitest"
)

// shouted is markup with its words in capitals.
func shouted(markup string) string {
	return regexp.MustCompile(`>[^<&]+`).ReplaceAllStringFunc(markup, strings.ToUpper)
}

func TestAIInTheAdmin(t *testing.T) {
	run := browserTest(t)
	t.Parallel()
	provider, release := aitest.Serve(t, aitest.OpenAI()), make(chan struct{}, 10)
	provider.Answer(func(asked aitest.Asked) aitest.Reply {
		reply := aitest.Reply{Text: shouted(asked.Prompt)}
		switch {
		case len(asked.Images) > 0:
			reply.Text = "Dawn over the sea."
		case strings.Contains(asked.System, "You summarise"):
			reply.Text = "In short: <img src=x onerror=alert(1)> boats."
		case strings.Contains(asked.System, "You review") && strings.Contains(asked.Prompt, "baffling"):
			reply.Text = "Hard to say."
		case strings.Contains(asked.System, "You review"):
			reply.Text = `{"verdict":"caution","summary":"It asks the model.","concerns":[{"file":"backend.js","message":"It <b>spends</b> the quota."}]}`
		case strings.Contains(asked.System, "slowly"):
			reply.Hold = release
		case strings.Contains(asked.System, "at length"):
			reply.Stop = ai.Truncated
		}
		return reply
	})
	// The browser's test lets a held answer end, or waits for a request to be given up.
	control := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/release" {
			release <- struct{}{}
			return
		}
		select {
		case <-provider.Left:
		case <-r.Context().Done():
		}
	}))
	defer control.Close()
	in := install(t, "PILCROW_AI="+provider.URL)
	token, server := in.withOwner(), in.start()
	run(t, "ai", "CMS_URL="+server.url, "CMS_TOKEN="+token, "PROVIDER="+control.URL)
	if strings.Contains(server.log.String(), aitest.Key) {
		t.Error("the log has the key")
	}
}

func TestABundlesAIReviewAtTheCommandLine(t *testing.T) {
	t.Parallel()
	provider := aitest.Serve(t, aitest.Anthropic())
	install(t, "PILCROW_AI_REVIEW=on").mustFail("plugin list", "PILCROW_AI names no model")
	install(t, "PILCROW_AI=anthropic://"+aitest.Key).mustFail("plugin list", "the model is missing")

	in := install(t, "PILCROW_AI="+provider.URL)
	file := in.packPlugin("quiet", "", "export default {};")
	provider.Say(aitest.Reply{Status: http.StatusForbidden, Message: "not for " + aitest.Key})
	for _, command := range [][]string{{"plugin", "install", file, "--yes", "--ai-review", "on"}, {"plugin", "review", file}, {"plugin", "install", file, "--yes"}} {
		if got := in.try(command...); got.code == 0 || !strings.Contains(got.stdout, "AI review: incomplete") || strings.Contains(got.stderr, aitest.Key) {
			t.Errorf("%s: got %+v", command, got)
		}
	}
	provider.Say(aitest.Reply{Text: `{"verdict":"caution","summary":"Odd.","concerns":[{"file":"backend.js","message":"It does nothing."}]}`})
	if got := in.run("plugin", "review", file); !strings.Contains(got, "Review: Caution\nAI review: caution. Odd.\n  backend.js: It does nothing.") {
		t.Errorf("got %s", got)
	}
	in.run("plugin", "install", file, "--yes")
}
