// Package assist is every use of the AI provider: suggestions for editors, and answers for plugins and for
// the review of bundles. It counts and records each use, and stores nothing that a model says.
package assist

import (
	"cmp"
	"context"
	"log/slog"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Usage counts a site's requests in the UTC day of an instant.
type Usage interface {
	Requests(ctx context.Context, siteID string, at contracts.Time) (int, error)
	SetRequests(ctx context.Context, siteID string, at contracts.Time, count int) error
}

// Sites knows their quotas.
type Sites interface {
	Find(ctx context.Context, key string) (contracts.Site, bool, error)
}

// Entries reads what somebody may see of one.
type Entries interface {
	Working(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (content.Working, error)
	Translations(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (content.TranslationGroup, error)
}

// Files reads the library.
type Files interface {
	Get(ctx context.Context, who contracts.Actor, id string, withUsage bool) (media.MediaItem, error)
	Open(ctx context.Context, key string, resize media.Resize) (media.Download, error)
}

// Service asks the model.
type Service struct {
	contracts.Kernel
	// Client is nil while no provider is configured.
	Client  *ai.Client
	Usage   Usage
	Sites   Sites
	Entries Entries
	Files   Files
	Limits  *limits.Service
	Logger  *slog.Logger
	// DailyQuota is for a site that has none of its own.
	DailyQuota int
	// MaxInputBytes is for all the text of one use, and MaxTokens for each answer.
	MaxInputBytes, MaxTokens int
}

// Listener is shown an answer as it arrives. What it hears is not checked yet. It may be nil.
type Listener = func(text string)

// AIStatus is whether, and how much, a site may ask.
type AIStatus struct {
	Enabled       bool `json:"enabled"`
	DailyQuota    int  `json:"dailyQuota"`
	RequestsToday int  `json:"requestsToday" doc:"Since midnight UTC."`
}

// Status returns that of the actor's site.
func (s *Service) Status(ctx context.Context, who contracts.Actor) (AIStatus, error) {
	if err := s.Require(who.AtBest(), contracts.AIUse); err != nil || s.Client == nil {
		return AIStatus{}, err
	}
	return s.status(ctx, who.SiteID, s.Now())
}

func (s *Service) status(ctx context.Context, siteID string, at contracts.Time) (AIStatus, error) {
	site, _, unfound := s.Sites.Find(ctx, siteID)
	used, err := s.Usage.Requests(ctx, siteID, at)
	quota := s.DailyQuota
	contracts.Assign(&quota, site.AIDailyQuota)
	return AIStatus{quota > 0, quota, used}, cmp.Or(unfound, err)
}

// AISuggestion is plain text that a model has proposed.
type AISuggestion struct {
	Text string `json:"text"`
}
