// Package sessions keeps people signed in: in a browser by a cookie, or on a device by OAuth tokens.
package sessions

import (
	"context"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/lastuse"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// How long a sign-in lasts.
const (
	BrowserLifetime = 30 * 24 * time.Hour
	DeviceLifetime  = 90 * 24 * time.Hour
)

const maxUserAgentBytes = 300

// Store holds sessions.
type Store interface {
	Insert(ctx context.Context, session contracts.Session, secretHash string) error
	ByHash(ctx context.Context, secretHash string) (contracts.Session, bool, error)
	ByID(ctx context.Context, id string) (contracts.Session, bool, error)
	Of(ctx context.Context, accountID string, now contracts.Time) ([]contracts.Session, error)
	Move(ctx context.Context, id, siteID string) error
	MarkUsed(ctx context.Context, id string, at contracts.Time) error
	Delete(ctx context.Context, accountID, id string) (bool, error)
	DeleteOthers(ctx context.Context, accountID, keepID string) (bool, error)
	DeleteInSite(ctx context.Context, siteID, accountID string) error
	Sweep(ctx context.Context, now contracts.Time) error
}

// Members finds a session's holder.
type Members interface {
	Member(ctx context.Context, siteID, accountID string) (contracts.Member, bool, error)
}

// Sites finds the site to switch to.
type Sites interface {
	Resolve(ctx context.Context, name, host string) (contracts.SiteRef, error)
}

// Owners lets an instance owner into any site.
type Owners interface {
	Enter(ctx context.Context, who contracts.Actor) error
}

// Service manages sessions.
type Service struct {
	contracts.Kernel
	Store   Store
	Members Members
	Sites   Sites
	Owners  Owners
	Box     *secrets.Box
	uses    lastuse.Tracker
}

// Open starts a session for a caller who has seen proof of who this is, and returns its secret.
// Of session it needs AccountID, SiteID, Kind, Client and, for a device, Scopes.
func (s *Service) Open(ctx context.Context, session contracts.Session, method string) (secret string, err error) {
	secret, lifetime := secrets.New(), BrowserLifetime
	if session.Kind == contracts.OnDevice {
		secret, lifetime = refreshPrefix+secret, DeviceLifetime
	}
	now := s.Now()
	session.ID, session.CreatedAt, session.LastUsedAt, session.ExpiresAt = contracts.NewID(), now, now, now.Add(lifetime)
	session.Client = Tidy(session.Client)
	if err := s.Store.Insert(ctx, session, secrets.Hash(secret)); err != nil {
		return "", err
	}
	who := contracts.Actor{AccountID: session.AccountID, Via: contracts.ViaSession}
	return secret, s.emit(ctx, who, contracts.AccountSignedIn, contracts.Details{"method": method, "sessionId": session.ID, "address": session.Address})
}

// Tidy makes what a client says of itself fit to store.
func Tidy(client contracts.Client) contracts.Client {
	client.UserAgent = strings.ToValidUTF8(client.UserAgent[:min(len(client.UserAgent), maxUserAgentBytes)], "")
	return client
}

// Authenticate returns the holder of a browser's secret. It reports false for one that is no longer good.
func (s *Service) Authenticate(ctx context.Context, secret string) (contracts.Actor, bool, error) {
	session, found, err := s.Store.ByHash(ctx, secrets.Hash(secret))
	if !found || session.Kind != contracts.InBrowser {
		return contracts.Actor{}, false, err
	}
	return s.holder(ctx, session)
}

func (s *Service) holder(ctx context.Context, session contracts.Session) (contracts.Actor, bool, error) {
	member, found, err := s.Members.Member(ctx, session.SiteID, session.AccountID)
	if !found || member.Disabled || !session.ExpiresAt.After(s.Now()) {
		return contracts.Actor{}, false, err
	}
	s.uses.Note(lastuse.Use{ID: session.ID, At: s.Now()})
	who := member.Actor(contracts.ViaSession)
	who.SessionID, who.SignedInAt = session.ID, session.CreatedAt
	if session.Kind == contracts.OnDevice {
		who.Via, who.TokenID, who.Scopes = contracts.ViaToken, session.ID, contracts.SplitScopes(session.Scopes)
	}
	return who, true, nil
}

// EndStale subscribes to the changes after which sessions must not go on.
func (s *Service) EndStale(ctx context.Context, change contracts.Change) (err error) {
	switch change.Action {
	case contracts.MemberDisabled:
		err = s.Store.DeleteInSite(ctx, change.By.SiteID, change.TargetID)
	case contracts.AccountPasswordChanged, contracts.AccountEmailChanged, contracts.AccountTOTPEnabled, contracts.AccountRecovered:
		_, err = s.Store.DeleteOthers(ctx, change.TargetID, change.By.SessionID)
	}
	return err
}

// SaveUses stores the times of use that were noted since the last call.
func (s *Service) SaveUses(ctx context.Context) error {
	return s.uses.Flush(func(use lastuse.Use) error {
		return s.InInstance(ctx, func(ctx context.Context) error { return s.Store.MarkUsed(ctx, use.ID, use.At) })
	})
}

// Sweep removes expired sessions.
func (s *Service) Sweep(ctx context.Context) error {
	return s.InInstance(ctx, func(ctx context.Context) error { return s.Store.Sweep(ctx, s.Now()) })
}

func (s *Service) emit(ctx context.Context, who contracts.Actor, action contracts.Action, details contracts.Details) error {
	return s.Emit(ctx, contracts.Change{Action: action, By: who.In(""), TargetID: who.AccountID, Details: details})
}
