package search

import (
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// screened is rank without the hits that would tell of what plugins withhold. They go before the hits are paged, so no cursor tells of them either.
func (s *Service) screened(ctx context.Context, sights []entries.Sight, needed int, rank func(needed int) ([]hit, error)) ([]hit, error) {
	var filtered []entries.Sight
	for _, sight := range sights {
		if applies, err := s.Entries.Applies(ctx, sight.Collection); err != nil {
			return nil, err
		} else if applies {
			filtered = append(filtered, sight)
			reading.Narrow(ctx, reading.Guarded) // whatever matches, so that no header tells
		}
	}
	for asked := needed; ; asked = min(asked*4+runLength, maxResults) {
		hits, err := rank(asked)
		isAll := len(hits) < asked || asked == maxResults
		for i := 0; i < len(filtered) && err == nil; i++ {
			hits, err = s.withoutWithheld(ctx, filtered[i], hits)
		}
		if err != nil || isAll || len(hits) >= needed {
			return hits, err
		}
	}
}

// The index does not say which field matched, so an entry that a filter has changed is found by its title alone.
func (s *Service) withoutWithheld(ctx context.Context, sight entries.Sight, hits []hit) ([]hit, error) {
	title, _ := sight.Title()
	altered := map[string][]string{}
	for some := range slices.Chunk(contracts.Where(hits, func(h hit) bool { return h.CollectionID == sight.ID }), runLength) {
		found, err := s.Entries.ByIDs(ctx, sight.Brief().Collection, contracts.Map(some, func(h hit) string { return h.EntryID }))
		if err != nil {
			return nil, err
		}
		for _, e := range found {
			altered[e.ID] = e.Altered
		}
	}
	return contracts.Where(hits, func(h hit) bool {
		fields, shown := altered[h.EntryID]
		return h.CollectionID != sight.ID || shown && (len(fields) == 0 || h.Score > 1 && !slices.Contains(fields, title.Slug))
	}), nil
}
