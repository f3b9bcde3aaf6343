package devices

import (
	"context"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sessions"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// GrantType is the only one that a device may poll with.
const GrantType = "urn:ietf:params:oauth:grant-type:device_code"

// Refusal is why a device has no tokens, in the words of RFC 8628.
type Refusal struct {
	Error    string `json:"error"`
	Interval int    `json:"interval,omitempty"`
}

// Poll gives an approved device its tokens, once. Until then it gives a Refusal.
func (s *Service) Poll(ctx context.Context, grantType, deviceCode string) (grant sessions.Grant, refusal *Refusal, err error) {
	if grantType != GrantType {
		return grant, &Refusal{Error: "unsupported_grant_type"}, nil
	}
	err = s.InInstance(ctx, func(ctx context.Context) error {
		request, found, err := s.Store.ByHash(ctx, secrets.Hash(deviceCode))
		switch now := s.Now(); {
		case !found:
			refusal = &Refusal{Error: "invalid_grant"}
		case !request.ExpiresAt.After(now):
			refusal = &Refusal{Error: "expired_token"}
		case request.Denied:
			refusal = &Refusal{Error: "access_denied"}
		case request.AccountID != "":
			grant, refusal, err = s.grant(ctx, request)
		// A second's grace, for a poll that was slow to arrive last time.
		case !request.PolledAt.IsZero() && request.PolledAt.Add(pollInterval-time.Second).After(now):
			refusal = &Refusal{Error: "slow_down", Interval: 2 * int(pollInterval.Seconds())}
		default:
			refusal, request.PolledAt = &Refusal{Error: "authorization_pending"}, now
			err = s.Store.Save(ctx, request)
		}
		return err
	})
	return grant, refusal, err
}

func (s *Service) grant(ctx context.Context, request contracts.DeviceRequest) (grant sessions.Grant, refusal *Refusal, err error) {
	member, found, err := s.Members.Member(ctx, string(request.SiteID), string(request.AccountID))
	if !found || member.Disabled {
		return grant, &Refusal{Error: "access_denied"}, err
	}
	if err := s.Store.Delete(ctx, request.SecretHash); err != nil {
		return grant, nil, err
	}
	session := contracts.Session{AccountID: member.ID, SiteID: member.SiteID, Kind: contracts.OnDevice, Scopes: request.Scopes, Client: request.Client}
	refreshToken, err := s.Sessions.Open(ctx, session, "device")
	if err == nil {
		grant, err = s.Sessions.Refresh(ctx, refreshToken)
	}
	return grant, nil, err
}
