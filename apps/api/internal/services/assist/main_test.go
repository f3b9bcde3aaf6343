package assist_test

import (
	"maps"
	"regexp"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai/aitest"
	"github.com/pilcrow-cms/pilcrow/packages/jsbox"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

func TestMain(m *testing.M) {
	jsbox.ServeIfChild()
	pgtest.Main(m)
}

// withModel returns a process of an installation that has a provider, which shouts back the passages that it is sent.
func withModel(t *testing.T, s *apitest.Server, more apitest.Settings) (*apitest.Server, *aitest.Server) {
	provider := aitest.Serve(t, aitest.Anthropic())
	provider.Answer(shout)
	settings := apitest.Settings{"ai": provider.URL}
	maps.Copy(settings, more)
	return s.With(settings), provider
}

func shout(asked aitest.Asked) aitest.Reply {
	return aitest.Reply{Text: regexp.MustCompile(`<[^>]*>|&\w+;|[^<&]+`).ReplaceAllStringFunc(asked.Prompt, func(part string) string {
		if strings.ContainsAny(part, "<&") {
			return part
		}
		return strings.ToUpper(part)
	})}
}

// at is where an entry's suggestions are asked for.
func at(entry, task string) string {
	return "POST " + strings.Replace(entry, "/api/", "/api/ai/", 1) + "/" + task
}

func sent(provider *aitest.Server) (all string) {
	for _, asked := range provider.Asked() {
		all += asked.System + asked.Prompt
	}
	return all
}
