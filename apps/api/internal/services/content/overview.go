package content

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// OverviewQuery picks entries of every collection.
type OverviewQuery struct {
	// Words is looked for in titles and slugs.
	Words string
	// Scheduled picks those that wait for their time, the soonest first. Otherwise the last edited come first.
	Scheduled bool
	Limit     *int
}

// EntrySummary names an entry of any collection.
type EntrySummary struct {
	ID          string               `json:"id"`
	Collection  string               `json:"collection"`
	Title       string               `json:"title"`
	Slug        contracts.NullString `json:"slug"`
	Path        string               `json:"path" doc:"Where the site shows it."`
	Locale      string               `json:"locale"`
	Status      contracts.Status     `json:"status" enum:"draft,scheduled,published"`
	InTrash     bool                 `json:"inTrash,omitempty"`
	HasDraft    bool                 `json:"hasDraft" doc:"An edit is pending."`
	UpdatedAt   contracts.Time       `json:"updatedAt"`
	ScheduledAt contracts.Time       `json:"scheduledAt"`
}

// Overview returns the first entries across the collections whose drafts the actor reads.
func (s *Service) Overview(ctx context.Context, who contracts.Actor, input OverviewQuery) (found []EntrySummary, err error) {
	if err := s.Require(who.AtBest(), contracts.ContentReadDrafts); err != nil {
		return nil, err
	}
	query, err := ListInput{Words: input.Words, OrderBy: string(contracts.ByUpdatedAt), Limit: input.Limit}.query(contracts.Collection{})
	if err != nil {
		return nil, err
	}
	before := func(a, b EntrySummary) int { return b.UpdatedAt.Std().Compare(a.UpdatedAt.Std()) }
	if input.Scheduled {
		query, before = scheduled(query.Limit, contracts.Condition{Comparison: contracts.IsNotNull}), sooner
	}
	found, err = s.across(ctx, who, query)
	slices.SortFunc(found, func(a, b EntrySummary) int { return cmp.Or(before(a, b), cmp.Compare(b.ID, a.ID)) })
	return found[:min(len(found), query.Limit)], err
}

// Upcoming returns the first entries that are scheduled from one time and before another, the soonest first. It checks no permission but each collection's.
func (s *Service) Upcoming(ctx context.Context, who contracts.Actor, from, to contracts.Time, limit int) ([]EntrySummary, error) {
	bound := func(comparison contracts.Comparison, at contracts.Time) contracts.Condition {
		return contracts.Condition{Comparison: comparison, Values: []json.RawMessage{at.AppendJSON(nil)}}
	}
	found, err := s.across(ctx, who, scheduled(limit, bound(contracts.IsAtLeast, from), bound(contracts.IsBelow, to)))
	slices.SortStableFunc(found, sooner)
	return found[:min(len(found), limit)], err
}

func scheduled(limit int, conditions ...contracts.Condition) contracts.EntryQuery {
	query := contracts.EntryQuery{OrderBy: contracts.Operand{Key: contracts.ByScheduledAt}, Limit: limit}
	for _, condition := range conditions {
		condition.Operand = query.OrderBy
		query.Conditions = append(query.Conditions, condition)
	}
	return query
}

func sooner(a, b EntrySummary) int { return a.ScheduledAt.Std().Compare(b.ScheduledAt.Std()) }

func (s *Service) across(ctx context.Context, who contracts.Actor, query contracts.EntryQuery) (found []EntrySummary, err error) {
	err = s.eachStaffed(ctx, who, func() { found = nil }, func(c contracts.Collection) error {
		first, _, err := s.Entries.List(ctx, c, query)
		for _, e := range first {
			found = append(found, summaryOf(c, e))
		}
		return err
	})
	return found, err
}

func summaryOf(c contracts.Collection, e contracts.Entry) EntrySummary {
	return EntrySummary{e.ID, c.Slug, c.TitleOf(e.Data), e.Slug, c.PathOf(e), e.Locale, e.Status, e.InTrash(), e.DraftRevisionID != "", e.UpdatedAt, e.ScheduledAt}
}
