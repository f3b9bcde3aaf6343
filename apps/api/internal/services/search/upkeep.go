package search

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// IndexState is how a collection's index stands.
type IndexState struct {
	Collection string `json:"collection,omitempty"`
	Enabled    *bool  `json:"enabled,omitempty"`
	Indexed    int    `json:"indexed" doc:"Published entries."`
}

// Stats counts the indexed entries of each collection that is searched.
func (s *Service) Stats(ctx context.Context, who contracts.Actor) (map[string]IndexState, error) {
	if err := s.Require(who, contracts.SearchInspect); err != nil {
		return nil, err
	}
	schema, schemaErr := s.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
	counts, err := s.Index.Counts(ctx, who.SiteID)
	stats := map[string]IndexState{}
	for _, sight := range (entries.View{Schema: schema, Policy: s.Policy, Who: who}).All() {
		if len(indexed(sight.Collection)) > 0 {
			stats[sight.Slug] = IndexState{Indexed: counts[sight.ID]}
		}
	}
	return stats, cmp.Or(schemaErr, err)
}

// Enable turns a collection's search off, or on again. It is on from the start.
func (s *Service) Enable(ctx context.Context, who contracts.Actor, slug string, enabled bool) (state IndexState, err error) {
	err = s.Write(ctx, who, contracts.IndexesManage, func(ctx context.Context) error {
		c, err := s.Switch.SetSearch(ctx, who, slug, enabled)
		if err == nil && enabled && len(indexed(c)) == 0 {
			err = contracts.Invalid("collection", "has no field that is searchable and not private")
		}
		if err == nil {
			state, err = s.state(ctx, c)
		}
		return err
	})
	state.Enabled = &enabled
	return state, err
}

// Rebuild indexes a collection anew. It is for a table that was changed by hand.
func (s *Service) Rebuild(ctx context.Context, who contracts.Actor, slug string) (state IndexState, err error) {
	err = s.Write(ctx, who, contracts.IndexesManage, func(ctx context.Context) error {
		schema, err := s.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
		c, missing := schema.Collection(slug)
		if err = cmp.Or(err, missing, checkSearched(c)); err == nil {
			_, err = s.rebuild(ctx, c)
		}
		if err == nil {
			state, err = s.state(ctx, c)
		}
		return cmp.Or(err, s.Emit(ctx, contracts.Change{Action: contracts.SearchRebuilt, By: who, TargetID: c.ID, Collection: slug, Outdates: []string{contracts.ListTag.Of(c.ID)}}))
	})
	return state, err
}

func (s *Service) state(ctx context.Context, c contracts.Collection) (IndexState, error) {
	counts, err := s.Index.Counts(ctx, c.SiteID)
	return IndexState{Collection: c.Slug, Indexed: counts[c.ID]}, err
}

func checkSearched(c contracts.Collection) error {
	if len(indexed(c)) == 0 {
		return contracts.SearchNotEnabled.Errorf("%s has no searchable field, or its search is turned off.", c.Slug)
	}
	return nil
}
