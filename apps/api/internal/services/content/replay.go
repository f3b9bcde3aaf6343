package content

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const replayBatch = 200

// Replay hands every entry of a collection to visit as if it had just changed, those
// in the trash too, and counts them. It checks no permission: it is for rebuilding an index.
func (s *Service) Replay(ctx context.Context, c contracts.Collection, visit func(context.Context, contracts.EntryChanged) error) (count int, err error) {
	for after := ""; ; {
		batch, err := s.Entries.After(ctx, c, after, replayBatch)
		if err != nil || len(batch) == 0 {
			return count, err
		}
		for _, entry := range batch {
			t := &target{collection: c, Entry: entry}
			if err := s.loadDraft(ctx, t); err != nil {
				return count, err
			}
			if err := visit(ctx, t.changed(contracts.ContentUpdated, nil)); err != nil {
				return count, err
			}
			count, after = count+1, entry.ID
		}
	}
}
