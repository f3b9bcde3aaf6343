package accounts

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// AdoptAccount finds the account of somebody in a site's archive, or makes one with their id and no way to sign in yet.
func (s *Service) AdoptAccount(ctx context.Context, who contracts.Actor, theirs contracts.Account) (id string, isNew bool, err error) {
	var issues contracts.Issues
	account := contracts.Account{ID: theirs.ID, Email: ParseEmail(theirs.Email, &issues), Name: ParseName(string(theirs.Name), &issues), CreatedAt: s.Now()}
	if !contracts.IsID(account.ID) {
		issues.Add("id", contracts.IssueInvalidFormat, "is no account's")
	}
	if len(issues) > 0 {
		return "", false, issues.Err()
	}
	err = s.WriteInstance(ctx, who, contracts.InstanceManage, func(ctx context.Context) error {
		byID, _, idErr := s.Store.ByID(ctx, account.ID)
		byEmail, _, err := s.Store.ByEmail(ctx, account.Email)
		if id, err = cmp.Or(byID.ID, byEmail.ID), cmp.Or(idErr, err); id != "" || err != nil {
			return err
		}
		id, isNew = account.ID, true
		return s.save(ctx, who, contracts.AccountCreated, account)
	})
	return id, isNew, err
}

// AdoptMember joins such an account to the actor's site as it stood in the archive's, unless it is a member already.
func (s *Service) AdoptMember(ctx context.Context, who contracts.Actor, member contracts.Member) (joined bool, err error) {
	err = s.Write(ctx, who, contracts.InstanceManage, func(ctx context.Context) error {
		_, found, err := s.Store.Member(ctx, who.SiteID, member.ID)
		if err := cmp.Or(err, member.Role.Check("role")); err != nil || found {
			return err
		}
		member.SiteID, member.CreatedAt, joined = who.SiteID, cmp.Or(member.CreatedAt, s.Now()), true
		return s.saveMember(ctx, who, contracts.MemberAdded, member)
	})
	return joined, err
}
