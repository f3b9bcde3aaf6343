package sessions

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// AccessPrefix begins the short-lived token of a device. Both prefixes are EmDash's.
	AccessPrefix  = "ec_oat_"
	refreshPrefix = "ec_ort_"

	accessLifetime = time.Hour
	accessLabel    = "access token"
)

// Grant is a device's tokens.
type Grant struct {
	AccessToken  string `json:"access_token"`
	RefreshToken string `json:"refresh_token"`
	TokenType    string `json:"token_type"`
	ExpiresIn    int    `json:"expires_in"`
	Scope        string `json:"scope"`
}

// access is sealed into an access token. It is stored nowhere, and dies with its session.
type access struct {
	SessionID string         `json:"s"`
	ExpiresAt contracts.Time `json:"e"`
}

// Refresh gives a device a new access token. The refresh token stays the same,
// because EmDash's CLI does not always save a new one.
func (s *Service) Refresh(ctx context.Context, refreshToken string) (Grant, error) {
	session, good, err := s.Store.ByHash(ctx, secrets.Hash(refreshToken))
	if good = good && session.Kind == contracts.OnDevice; good {
		_, good, err = s.holder(ctx, session)
	}
	if !good {
		return Grant{}, cmp.Or[error](err, contracts.InvalidToken.Errorf("This refresh token is unknown, expired or revoked. Sign in again."))
	}
	sealed, err := s.Box.Seal(accessLabel, access{session.ID, s.Now().Add(accessLifetime)})
	return Grant{AccessPrefix + sealed, refreshToken, "Bearer", int(accessLifetime.Seconds()), session.Scopes}, err
}

// AuthenticateAccess returns the holder of an access token, or an INVALID_TOKEN.
func (s *Service) AuthenticateAccess(ctx context.Context, token string) (who contracts.Actor, err error) {
	claim := s.unseal(token)
	session, good, err := s.Store.ByID(ctx, claim.SessionID)
	if good = good && claim.ExpiresAt.After(s.Now()); good {
		who, good, err = s.holder(ctx, session)
	}
	if !good {
		return who, cmp.Or[error](err, contracts.InvalidToken.Errorf("This token is unknown, expired or revoked."))
	}
	return who, nil
}

// RevokeToken ends the session that either of a device's tokens belongs to. An unknown token is no error (RFC 7009).
func (s *Service) RevokeToken(ctx context.Context, token string) error {
	session, found, err := s.Store.ByHash(ctx, secrets.Hash(token))
	if err == nil && !found {
		session, found, err = s.Store.ByID(ctx, s.unseal(token).SessionID)
	}
	if !found {
		return err
	}
	return s.InInstance(ctx, func(ctx context.Context) error {
		if found, err := s.Store.Delete(ctx, session.AccountID, session.ID); !found {
			return err
		}
		who := contracts.Actor{AccountID: session.AccountID, Via: contracts.ViaToken, TokenID: session.ID}
		return s.emit(ctx, who, contracts.AccountSignedOut, contracts.Details{"sessionId": session.ID})
	})
}

// unseal returns an empty claim, which names no session, for a token that is not ours.
func (s *Service) unseal(token string) (claim access) {
	_ = s.Box.Open(accessLabel, strings.TrimPrefix(token, AccessPrefix), &claim)
	return claim
}
