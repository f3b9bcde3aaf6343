package tokens

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/lastuse"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Authenticate returns the holder of a secret, with the role they have now.
// An unknown, revoked or expired one is an INVALID_TOKEN.
func (s *Service) Authenticate(ctx context.Context, secret string) (contracts.Actor, error) {
	var member contracts.Member
	token, found, err := s.Store.ByHash(ctx, secrets.Hash(secret))
	if found {
		member, found, err = s.Members.Member(ctx, token.SiteID, token.AccountID)
	}
	if err != nil {
		return contracts.Actor{}, err
	}
	if !found || member.Disabled {
		return contracts.Actor{}, contracts.InvalidToken.Errorf("This token is unknown or revoked, or its member is disabled.")
	}
	if expired(token, s.Now()) {
		return contracts.Actor{}, contracts.InvalidToken.Errorf("This token expired at %s.", token.ExpiresAt)
	}
	s.uses.Note(lastuse.Use{SiteID: token.SiteID, ID: token.ID, At: s.Now()})
	who := member.Actor(contracts.ViaToken)
	who.TokenID, who.Scopes = token.ID, token.Scopes
	return who, nil
}

// SaveUses stores the times of use that were noted since the last call.
func (s *Service) SaveUses(ctx context.Context) error {
	return s.uses.Flush(func(use lastuse.Use) error {
		return s.InSite(ctx, use.SiteID, func(ctx context.Context) error { return s.Store.MarkUsed(ctx, use.SiteID, use.ID, use.At) })
	})
}
