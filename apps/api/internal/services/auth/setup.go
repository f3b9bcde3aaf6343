package auth

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// NeedsSetup reports whether the instance has no owner yet.
func (s *Service) NeedsSetup(ctx context.Context) (bool, error) {
	owned, err := s.People.HasOwner(ctx)
	return !owned, err
}

// SetupLink returns a link that creates the first owner, or "" when there is one.
// It is for the server's log, so that only its operator can claim a fresh server.
func (s *Service) SetupLink(ctx context.Context) (link string, err error) {
	if needed, err := s.NeedsSetup(ctx); err != nil || !needed {
		return "", err
	}
	err = s.InInstance(ctx, func(ctx context.Context) error {
		secret, err := s.issue(ctx, contracts.Challenge{Purpose: contracts.ForSetup})
		link = contracts.LinkTo(s.PublicURL, secret)
		return err
	})
	return link, err
}

func (s *Service) checkUnclaimed(ctx context.Context) error {
	if needed, err := s.NeedsSetup(ctx); err != nil || !needed {
		return cmp.Or[error](err, contracts.InvalidLink.Errorf("This server has an owner already."))
	}
	return nil
}

// claim makes the first owner, as an admin of the default site.
func (s *Service) claim(ctx context.Context, answer LinkAnswer) (accountID string, err error) {
	site, _, err := s.Sites.Find(ctx, contracts.DefaultSite)
	if err := cmp.Or(err, s.checkUnclaimed(ctx)); err != nil {
		return "", err
	}
	owner := accounts.NewMember{Email: answer.Email, Name: answer.Name, Role: contracts.Admin, Owner: true}
	member, _, err := s.Accounts.Admit(ctx, themselves("").In(site.ID), owner)
	return member.ID, err
}
