package assist

import (
	"context"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Generate answers a plugin's own request, within its site's quota.
func (s *Service) Generate(ctx context.Context, who contracts.Actor, request ai.Request) (ai.Answer, error) {
	if err := s.Require(who, contracts.AIUse); err != nil {
		return ai.Answer{}, err
	}
	if strings.TrimSpace(request.Prompt) == "" {
		return ai.Answer{}, contracts.Invalid("prompt", "is required")
	}
	if request.MaxTokens < 0 {
		return ai.Answer{}, contracts.Invalid("maxTokens", "must not be negative")
	}
	return s.once(ctx, use{who: who, task: "plugin"}, request)
}

// Judge answers a request about a plugin's bundle. That is the instance's business, and counts against no site.
func (s *Service) Judge(ctx context.Context, who contracts.Actor, pluginID string, request ai.Request) (ai.Answer, error) {
	if err := s.Require(who, contracts.InstanceManage); err != nil {
		return ai.Answer{}, err
	}
	return s.once(ctx, use{who: who.In(""), task: "bundle-review", targetID: pluginID}, request)
}

// Model is the provider's name for it, or "" while there is none.
func (s *Service) Model() string {
	if s.Client == nil {
		return ""
	}
	return s.Client.Model()
}

func (s *Service) once(ctx context.Context, u use, request ai.Request) (answer ai.Answer, _ error) {
	u.requests, u.inputBytes = 1, len(request.System)+len(request.Prompt)
	err := s.run(ctx, u, func(ask asker) (err error) {
		answer, err = ask(request, nil)
		return err
	})
	return answer, err
}
