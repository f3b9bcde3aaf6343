package webhooks

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/changes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// cacheOutdated is sent for every change that makes a delivery reply stale, for purging a CDN.
const cacheOutdated contracts.Action = "cache.outdated"

// Events lists what can be chosen. Nothing about people or credentials is among them.
func Events() []contracts.Action {
	return []contracts.Action{
		contracts.ContentCreated, contracts.ContentUpdated, contracts.ContentPublished, contracts.ContentUnpublished, contracts.ContentScheduled,
		contracts.ContentUnscheduled, contracts.ContentScheduleFailed, contracts.ContentDraftDiscarded, contracts.ContentRevisionRestored,
		contracts.ContentTrashed, contracts.ContentRestored, contracts.ContentDeleted,
		contracts.ReviewSubmitted, contracts.ReviewWithdrawn, contracts.ReviewApproved, contracts.ReviewChangesRequested, contracts.ReviewVoided,
		contracts.ReleaseScheduled, contracts.ReleaseUnscheduled, contracts.ReleasePublished, contracts.ReleaseFailed, contracts.ReleaseUndone,
		contracts.MediaCreated, contracts.MediaUpdated, contracts.MediaReplaced, contracts.MediaDeleted,
		contracts.CommentCreated, contracts.CommentModerated, contracts.CommentDeleted,
		contracts.TaxonomyCreated, contracts.TaxonomyUpdated, contracts.TaxonomyDeleted, contracts.TermCreated, contracts.TermUpdated, contracts.TermDeleted,
		contracts.BylineCreated, contracts.BylineUpdated, contracts.BylineDeleted, contracts.MenuCreated, contracts.MenuUpdated, contracts.MenuDeleted,
		contracts.RedirectCreated, contracts.RedirectUpdated, contracts.RedirectDeleted, contracts.SectionCreated, contracts.SectionUpdated, contracts.SectionDeleted,
		contracts.WidgetAreaCreated, contracts.WidgetAreaUpdated, contracts.WidgetAreaDeleted,
		contracts.CollectionCreated, contracts.CollectionUpdated, contracts.CollectionDeleted, contracts.FieldCreated, contracts.FieldUpdated, contracts.FieldDeleted,
		contracts.SettingsUpdated, cacheOutdated,
	}
}

// Offered returns Events to somebody who may choose among them.
func (s *Service) Offered(who contracts.Actor) ([]contracts.Action, error) {
	return Events(), s.Require(who, contracts.WebhooksManage)
}

func picks(pattern string, event contracts.Action) bool {
	kind, _, _ := strings.Cut(string(event), ".")
	return pattern == string(event) || pattern == kind+".*" || pattern == "*" && event != cacheOutdated
}

func checkEvents(patterns []string, issues *contracts.Issues) {
	if len(patterns) == 0 {
		issues.Add("events", contracts.IssueRequired, "must name at least one event")
	}
	for i, pattern := range patterns {
		if !slices.ContainsFunc(Events(), func(event contracts.Action) bool { return picks(pattern, event) }) {
			issues.Add(contracts.Path("events", i), contracts.IssueInvalidValue, "%q is no event; GET /api/webhooks/events lists them", contracts.Excerpt(pattern))
			return
		}
	}
}

// Announce subscribes in the transaction, so a message is queued if and only if its change commits.
func (s *Service) Announce(ctx context.Context, event contracts.Event) error {
	change := event.Summary()
	var events []contracts.Action
	if slices.Contains(Events(), change.Action) {
		events = append(events, change.Action)
	}
	if len(change.Outdates) > 0 {
		events = append(events, cacheOutdated)
	}
	if len(events) == 0 || change.By.SiteID == "" {
		return nil
	}
	hooks, err := s.Store.All(ctx, change.By.SiteID)
	for _, hook := range hooks {
		for _, event := range events {
			if err == nil && hook.Enabled && slices.ContainsFunc(hook.Events, func(pattern string) bool { return picks(pattern, event) }) {
				_, err = s.queueNew(ctx, hook, event, dataOf(event, change))
			}
		}
	}
	return err
}

// dataOf names what changed, and holds none of its values: a receiver fetches those.
func dataOf(event contracts.Action, change contracts.Change) contracts.Details {
	data := contracts.Details{}
	if event != cacheOutdated {
		maps.Copy(data, change.Details)
		if data["id"] = change.TargetID; change.Collection != "" {
			data["collection"] = change.Collection
		}
	}
	data["siteId"], data["tags"] = change.By.SiteID, contracts.List[string](changes.Widen(change.Outdates, change.By.SiteID))
	return data
}
