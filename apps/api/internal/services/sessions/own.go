package sessions

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// OwnSession is a session as its holder sees it.
type OwnSession struct {
	contracts.Session
	Current bool `json:"current" doc:"It is the one that made this request."`
}

// List returns the actor's sessions, in every site.
func (s *Service) List(ctx context.Context, who contracts.Actor) ([]OwnSession, error) {
	if err := s.Require(who, contracts.AccountManage); err != nil {
		return nil, err
	}
	sessions, err := s.Store.Of(ctx, who.AccountID, s.Now())
	own := make([]OwnSession, len(sessions))
	for i, session := range sessions {
		session.LastUsedAt = s.uses.Latest(session.ID, session.LastUsedAt)
		own[i] = OwnSession{session, session.ID == who.SessionID}
	}
	return own, err
}

// Revoke ends one of the actor's sessions.
func (s *Service) Revoke(ctx context.Context, who contracts.Actor, id string) error {
	return s.WriteInstance(ctx, who, contracts.AccountManage, func(ctx context.Context) error {
		if found, err := s.Store.Delete(ctx, who.AccountID, id); err != nil || !found {
			return cmp.Or[error](err, contracts.NotFound.Errorf("You have no such session."))
		}
		return s.emit(ctx, who, contracts.AccountSignedOut, contracts.Details{"sessionId": id})
	})
}

// RevokeOthers ends the actor's sessions but this one.
func (s *Service) RevokeOthers(ctx context.Context, who contracts.Actor) error {
	return s.WriteInstance(ctx, who, contracts.AccountManage, func(ctx context.Context) error {
		if found, err := s.Store.DeleteOthers(ctx, who.AccountID, who.SessionID); err != nil || !found {
			return err
		}
		return s.emit(ctx, who, contracts.AccountSignedOut, contracts.Details{"keptSessionId": who.SessionID})
	})
}

// Switch makes another site the active one of the actor's session. A site that
// they cannot enter is answered as one that does not exist.
func (s *Service) Switch(ctx context.Context, who contracts.Actor, name string) (member contracts.Member, err error) {
	err = s.WriteInstance(ctx, who, contracts.AccountManage, func(ctx context.Context) error {
		unknown := contracts.SiteNotFound.Errorf("You have no site %q.", contracts.Excerpt(name))
		site, err := s.Sites.Resolve(ctx, name, "")
		if name == "" || contracts.SiteNotFound.Matches(err) {
			return unknown
		}
		if err == nil && who.IsOwner {
			err = s.Owners.Enter(ctx, who.In(site.ID))
		}
		if err != nil {
			return err
		}
		var found bool
		if member, found, err = s.Members.Member(ctx, site.ID, who.AccountID); !found || member.Disabled {
			return cmp.Or[error](err, unknown)
		}
		if err := s.Store.Move(ctx, who.SessionID, site.ID); err != nil {
			return err
		}
		return s.emit(ctx, who, contracts.AccountSwitchedSite, contracts.Details{"sessionId": who.SessionID, "siteId": site.ID})
	})
	return member, err
}
