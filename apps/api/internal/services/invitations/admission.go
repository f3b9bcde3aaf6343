package invitations

import (
	"context"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// These check no permission: they are for the service that sees proof of an address.

// ByLink returns the invitation in a link, if it is still good.
func (s *Service) ByLink(ctx context.Context, secret string) (contracts.Invitation, bool, error) {
	invitation, found, err := s.Store.ByHash(ctx, secrets.Hash(secret))
	return invitation, found && invitation.ExpiresAt.After(s.Now()), err
}

// AllowsDomain returns the role that an address gets in a site by its domain. Subdomains do not count.
func (s *Service) AllowsDomain(ctx context.Context, siteID, email string) (contracts.Role, bool, error) {
	domain, found, err := s.Store.Domain(ctx, siteID, email[strings.LastIndexByte(email, '@')+1:])
	return domain.DefaultRole, found && domain.Enabled, err
}

// Admit joins the holder of an address to a site, if they are invited or their
// domain is allowed. An invitation is used up.
func (s *Service) Admit(ctx context.Context, siteID, email, name string) (member contracts.Member, admitted bool, err error) {
	err = s.InInstance(ctx, func(ctx context.Context) error {
		return s.InSite(ctx, siteID, func(ctx context.Context) error {
			invitation, invited, err := s.Store.To(ctx, siteID, email)
			if err != nil {
				return err
			}
			role := invitation.Role
			if admitted = invited && invitation.ExpiresAt.After(s.Now()); admitted {
				_, err = s.Store.Delete(ctx, siteID, invitation.ID)
			} else {
				role, admitted, err = s.AllowsDomain(ctx, siteID, email)
			}
			if err == nil && admitted {
				who := contracts.Actor{SiteID: siteID, Via: contracts.ViaSession}
				member, _, err = s.Accounts.Admit(ctx, who, accounts.NewMember{Email: email, Name: name, Role: role})
			}
			return err
		})
	})
	return member, admitted, err
}

// Withdraw subscribes to memberships, so that nobody who is shut out can come back by
// an invitation: one to them that outlasted their joining, or one that they sent.
func (s *Service) Withdraw(ctx context.Context, change contracts.Change) error {
	switch {
	case change.Action == contracts.MemberAdded:
		return s.withdrawTo(ctx, change)
	case change.Action == contracts.MemberRemoved, change.Action == contracts.MemberDisabled,
		change.Action == contracts.MemberUpdated && change.Details["role"] != contracts.Admin:
		return s.Store.DeleteFrom(ctx, change.By.SiteID, change.TargetID)
	default:
		return nil
	}
}

func (s *Service) withdrawTo(ctx context.Context, change contracts.Change) error {
	email, _ := change.Details["email"].(string)
	invitation, found, err := s.Store.To(ctx, change.By.SiteID, email)
	if found {
		_, err = s.Store.Delete(ctx, change.By.SiteID, invitation.ID)
	}
	return err
}
