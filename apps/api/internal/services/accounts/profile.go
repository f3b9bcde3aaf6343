package accounts

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Me returns the actor's own account and role.
func (s *Service) Me(ctx context.Context, who contracts.Actor) (contracts.Member, error) {
	if err := s.Require(who, contracts.ProfileRead); err != nil {
		return contracts.Member{}, err
	}
	return s.member(ctx, who.SiteID, who.AccountID)
}

// Rename changes the actor's own name.
func (s *Service) Rename(ctx context.Context, who contracts.Actor, name string) (contracts.Member, error) {
	err := s.WriteInstance(ctx, who, contracts.AccountManage, func(ctx context.Context) error {
		return s.edit(ctx, who, who.AccountID, MemberPatch{Name: contracts.Some(name)})
	})
	if err != nil {
		return contracts.Member{}, err
	}
	return s.Me(ctx, who)
}

// Sites returns the sites that the actor's account can switch to.
func (s *Service) Sites(ctx context.Context, who contracts.Actor) ([]contracts.Membership, error) {
	if err := s.Require(who, contracts.AccountManage); err != nil {
		return nil, err
	}
	return s.Store.SitesOf(ctx, who.AccountID)
}

// edit changes an account's own name and address.
func (s *Service) edit(ctx context.Context, who contracts.Actor, accountID string, patch MemberPatch) error {
	account, _, err := s.Store.ByID(ctx, accountID)
	if err != nil {
		return err
	}
	var issues contracts.Issues
	before := account
	if patch.Name.Set {
		account.Name = ParseName(patch.Name.Value, &issues)
	}
	if patch.Email != nil {
		account.Email = ParseEmail(*patch.Email, &issues)
	}
	if len(issues) > 0 || account == before {
		return issues.Err()
	}
	if account.Email == before.Email {
		return s.save(ctx, who, contracts.AccountUpdated, account)
	}
	if _, taken, err := s.Store.ByEmail(ctx, account.Email); err != nil || taken {
		return cmp.Or(err, contracts.Conflict.At("email", contracts.IssueNotUnique, "belongs to another account"))
	}
	return s.save(ctx, who, contracts.AccountEmailChanged, account)
}
