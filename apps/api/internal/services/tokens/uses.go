package tokens

import (
	"context"
	"errors"
	"sync"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// uses remembers when tokens were last used, so that a read never waits for a write.
type uses struct {
	byID sync.Map
}

func (u *uses) note(token contracts.Token) { u.byID.Store(token.ID, &token) }

func (u *uses) applyTo(tokens []contracts.Token) {
	for i := range tokens {
		if used, ok := u.byID.Load(tokens[i].ID); ok {
			tokens[i].LastUsedAt = used.(*contracts.Token).LastUsedAt
		}
	}
}

// SaveUses stores the times of use that were noted since the last call.
func (s *Service) SaveUses(ctx context.Context) (err error) {
	for id, used := range s.uses.byID.Range {
		token := used.(*contracts.Token)
		failure := s.InSite(ctx, token.SiteID, func(ctx context.Context) error {
			return s.Store.MarkUsed(ctx, token.SiteID, token.ID, token.LastUsedAt)
		})
		if failure != nil && !contracts.SiteNotFound.Matches(failure) {
			err = errors.Join(err, failure)
			continue
		}
		s.uses.byID.CompareAndDelete(id, used)
	}
	return err
}
