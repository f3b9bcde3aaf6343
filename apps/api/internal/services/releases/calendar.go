package releases

import (
	"cmp"
	"context"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	day           = 24 * time.Hour
	maxDays       = 366
	maxInCalendar = 1000
)

// Calendar is what goes live in a period.
type Calendar struct {
	Entries  []content.EntrySummary `json:"entries" doc:"Those with a schedule of their own, the soonest first."`
	Releases []ReleaseItem          `json:"releases" doc:"Those that are scheduled, or were published."`
	More     bool                   `json:"more" doc:"A list was cut at 1,000. Ask for a shorter period."`
}

// Calendar returns that from one time and before another. They are now, and 31 days later, unless given.
func (s *Service) Calendar(ctx context.Context, who contracts.Actor, fromText, toText string) (calendar Calendar, err error) {
	var issues contracts.Issues
	from := cmp.Or(issues.Time("from", fromText), s.Now())
	to := cmp.Or(issues.Time("to", toText), from.Add(31*day))
	if len(issues) == 0 && (!to.After(from) || to.After(from.Add(maxDays*day))) {
		issues.Add("to", contracts.IssueInvalidValue, "must be after from, by at most %d days", maxDays)
	}
	if err := cmp.Or(s.Require(who.AtBest(), contracts.ContentReadDrafts), issues.Err()); err != nil {
		return calendar, err
	}
	entries, noEntries := s.Content.Upcoming(ctx, who, from, to, maxInCalendar+1)
	releases, noReleases := s.Store.Before(ctx, who.SiteID, contracts.ReleaseQuery{From: from, To: to}, "", maxInCalendar+1)
	calendar.More = max(len(entries), len(releases)) > maxInCalendar
	calendar.Entries = append([]content.EntrySummary{}, entries[:min(len(entries), maxInCalendar)]...)
	calendar.Releases, err = s.sized(ctx, who.SiteID, releases[:min(len(releases), maxInCalendar)]...)
	return calendar, cmp.Or(noEntries, noReleases, err)
}
