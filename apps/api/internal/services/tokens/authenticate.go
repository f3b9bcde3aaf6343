package tokens

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Authenticate returns the holder of a secret, with the role they have now.
// An unknown, revoked or expired one is an INVALID_TOKEN.
func (s *Service) Authenticate(ctx context.Context, secret string) (contracts.Actor, error) {
	var member contracts.Member
	token, found, err := s.Store.ByHash(ctx, hash(secret))
	if found {
		member, found, err = s.Members.Member(ctx, token.SiteID, token.AccountID)
	}
	if err != nil {
		return contracts.Actor{}, err
	}
	if !found {
		return contracts.Actor{}, contracts.InvalidToken.Errorf("This token is unknown, or has been revoked.")
	}
	if expired(token, s.Now()) {
		return contracts.Actor{}, contracts.InvalidToken.Errorf("This token expired at %s.", token.ExpiresAt)
	}
	token.LastUsedAt = s.Now()
	s.uses.note(token)
	return contracts.Actor{
		SiteID: token.SiteID, AccountID: member.ID, Role: member.Role, IsOwner: member.IsOwner,
		Via: contracts.ViaToken, TokenID: token.ID, Scopes: token.Scopes,
	}, nil
}
