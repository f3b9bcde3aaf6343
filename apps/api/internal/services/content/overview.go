package content

import (
	"cmp"
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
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
		query.OrderBy, query.Descending = contracts.Operand{Key: contracts.ByScheduledAt}, false
		query.Conditions = []contracts.Condition{{Operand: query.OrderBy, Comparison: contracts.IsNotNull}}
		before = func(a, b EntrySummary) int { return a.ScheduledAt.Std().Compare(b.ScheduledAt.Std()) }
	}
	err = s.Catalog.Read(ctx, contracts.SiteRef{ID: who.SiteID}, func(schema contracts.Schema) error {
		found = nil
		for _, sight := range contracts.Where(s.view(schema, who).All(), func(sight entries.Sight) bool { return sight.Drafts }) {
			c := sight.Brief().Collection
			first, _, err := s.Entries.List(ctx, c, query)
			if err != nil {
				return err
			}
			for _, e := range first {
				found = append(found, EntrySummary{e.ID, c.Slug, c.TitleOf(e.Data), e.Slug, c.PathOf(e), e.Locale, e.Status, e.DraftRevisionID != "", e.UpdatedAt, e.ScheduledAt})
			}
		}
		return nil
	})
	slices.SortFunc(found, func(a, b EntrySummary) int { return cmp.Or(before(a, b), cmp.Compare(b.ID, a.ID)) })
	return found[:min(len(found), query.Limit)], err
}
