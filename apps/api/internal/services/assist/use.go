package assist

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// use is one task, of one or more requests to the provider.
type use struct {
	who                  contracts.Actor
	task                 string
	collection, targetID string
	// inputBytes and requests are what it will send at most.
	inputBytes, requests int
}

type asker func(request ai.Request, listen Listener) (ai.Answer, error)

// run is the one way to the provider. The caller has checked the permission.
func (s *Service) run(ctx context.Context, u use, work func(ask asker) error) error {
	began := s.Now()
	if err := s.admit(ctx, u, began); err != nil {
		return err
	}
	var made int
	var cost ai.Usage
	err := work(func(request ai.Request, listen Listener) (ai.Answer, error) {
		made++
		request.MaxTokens = min(cmp.Or(request.MaxTokens, s.MaxTokens), s.MaxTokens)
		answer, err := s.Client.Generate(ctx, request, listen)
		cost.Add(answer.Usage)
		if answer.Text = withoutThoughts(answer.Text); err == nil && answer.Text == "" {
			err = ai.ErrEmpty
		}
		return answer, s.explain(ctx, err)
	})
	outcome := "answered"
	if err != nil {
		outcome = map[bool]string{true: "cancelled", false: "failed"}[ctx.Err() != nil]
	}
	record := contracts.Change{Action: contracts.AIUsed, By: u.who, TargetID: u.targetID, Collection: u.collection, Details: contracts.Details{
		"task": u.task, "outcome": outcome, "model": s.Client.Model(), "requests": made, "inputTokens": cost.InputTokens, "outputTokens": cost.OutputTokens,
	}}
	// What was spent is recorded even if the client has gone.
	return cmp.Or(s.settle(context.WithoutCancel(ctx), record, began, u.requests-made), err)
}

// withoutThoughts drops the reasoning that some servers put before the answer.
func withoutThoughts(text string) string {
	if !strings.HasPrefix(strings.TrimSpace(text), "<think>") {
		return text
	}
	_, answer, _ := strings.Cut(text, "</think>")
	return strings.TrimSpace(answer)
}

// admit takes all of a use's requests from the quota at once, so that none is paid for in vain.
func (s *Service) admit(ctx context.Context, u use, now contracts.Time) error {
	if s.Client == nil {
		return contracts.NotConfigured.Errorf("This server has no AI provider. Its operator can set PILCROW_AI.")
	}
	if u.inputBytes > s.MaxInputBytes {
		return contracts.PayloadTooLarge.Errorf("That is %d KB of text, and the model is sent at most %d KB.", (u.inputBytes+1023)>>10, s.MaxInputBytes>>10)
	}
	caller := u.who.AccountID
	if plugins := u.who.Plugins; len(plugins) > 0 {
		caller = u.who.SiteID + " " + plugins[len(plugins)-1]
	}
	if _, err := s.Limits.Take(limits.AIUses, caller); err != nil || u.who.SiteID == "" {
		return err
	}
	return s.InSite(ctx, u.who.SiteID, func(ctx context.Context) error {
		status, err := s.status(ctx, u.who.SiteID, now)
		switch left := max(status.DailyQuota-status.RequestsToday, 0); {
		case err != nil:
			return err
		case !status.Enabled:
			return contracts.NotConfigured.Errorf("AI is off for this site. The server's owner can give it a quota.")
		case u.requests > left:
			const day = 24 * time.Hour
			wait := limits.Seconds(now.Std().Truncate(day).Add(day).Sub(now.Std()))
			return contracts.QuotaExceeded.Errorf("This site has %d of its %d AI requests left today, and that takes %d. The count starts again at midnight UTC.", left, status.DailyQuota, u.requests).
				With(limits.Allowance{Limit: status.DailyQuota, Remaining: left, Reset: wait, RetryAfter: wait})
		}
		return s.Usage.SetRequests(ctx, u.who.SiteID, now, status.RequestsToday+u.requests)
	})
}

// settle writes the audit record, and gives back the requests that were not made.
func (s *Service) settle(ctx context.Context, record contracts.Change, began contracts.Time, unmade int) error {
	siteID := record.By.SiteID
	if siteID == "" {
		return s.InInstance(ctx, func(ctx context.Context) error { return s.Emit(ctx, record) })
	}
	return s.InSite(ctx, siteID, func(ctx context.Context) error {
		used, err := s.Usage.Requests(ctx, siteID, began)
		if err == nil && unmade > 0 && used >= unmade {
			err = s.Usage.SetRequests(ctx, siteID, began, used-unmade)
		}
		return cmp.Or(err, s.Emit(ctx, record))
	})
}

// explain keeps the provider's own words for the log: they are about the operator's account.
func (s *Service) explain(ctx context.Context, err error) error {
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return contracts.AIUnavailable.Errorf("The request ended before the model had answered.")
	case errors.Is(err, ai.ErrRefused):
		return contracts.AIRefused.Errorf("The model declined to work on this.")
	case errors.Is(err, ai.ErrTruncated):
		return errBadAnswer("it was cut short")
	case errors.Is(err, ai.ErrEmpty):
		return errBadAnswer("it is empty")
	}
	s.Logger.WarnContext(ctx, "the AI provider failed", "error", err)
	wait, passes := ai.RetryAfter(err)
	if !passes {
		return contracts.AIUnavailable.Errorf("The AI provider did not answer the request. The server's log has the reason.")
	}
	wait = cmp.Or(wait, 5*time.Second)
	return contracts.AIUnavailable.Errorf("The AI provider is busy or out of reach. Try again in %s.", wait.Round(time.Second)).With(limits.Wait{RetryAfter: limits.Seconds(wait)})
}

func errBadAnswer(why any) error {
	return contracts.AIBadAnswer.Errorf("The model's answer cannot be used: %v.", why)
}
