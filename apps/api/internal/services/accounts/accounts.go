// Package accounts manages people and their memberships of sites.
package accounts

import (
	"context"
	"net/mail"
	"strings"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxEmailLength = 254
	maxNameLength  = 200
)

// Store holds accounts and memberships.
type Store interface {
	ByEmail(ctx context.Context, email string) (contracts.Account, bool, error)
	Save(ctx context.Context, account contracts.Account) error
	Member(ctx context.Context, siteID, accountID string) (contracts.Member, bool, error)
	AddMember(ctx context.Context, siteID, accountID string, role contracts.Role, at contracts.Time) error
}

// Service manages accounts.
type Service struct {
	contracts.Kernel
	Store Store
}

// NewMember is someone to add to a site.
type NewMember struct {
	Email string
	Name  string
	Role  contracts.Role
	// Owner makes them an instance owner too.
	Owner bool
}

// NormalizeEmail gives an address one spelling, whatever its letter case and stray spaces.
func NormalizeEmail(email string) string { return strings.ToLower(strings.TrimSpace(email)) }

// Add joins someone to the actor's site, and creates their account if they have
// none. It is for instance owners, since the account may belong to other sites.
func (s *Service) Add(ctx context.Context, who contracts.Actor, input NewMember) (member contracts.Member, err error) {
	if err := s.Require(who, contracts.InstanceManage); err != nil {
		return member, err
	}
	input.Email, input.Name = NormalizeEmail(input.Email), strings.TrimSpace(input.Name)
	var issues contracts.Issues
	if address, err := mail.ParseAddress(input.Email); err != nil || address.Address != input.Email {
		issues.Add("email", contracts.IssueInvalidFormat, "must be an email address")
	}
	issues.CheckText("email", input.Email, maxEmailLength)
	issues.CheckText("name", input.Name, maxNameLength)
	if len(issues) > 0 {
		return member, issues.Err()
	}
	err = s.InInstance(ctx, func(ctx context.Context) error {
		account, err := s.saveAccount(ctx, input)
		if err != nil {
			return err
		}
		member = contracts.Member{Account: account, Role: input.Role, SiteID: who.SiteID}
		return s.Join(ctx, who, account.ID, input.Role)
	})
	return member, err
}

func (s *Service) saveAccount(ctx context.Context, input NewMember) (contracts.Account, error) {
	account, found, err := s.Store.ByEmail(ctx, input.Email)
	if err != nil {
		return account, err
	}
	if !found {
		account = contracts.Account{ID: contracts.NewID(), Email: input.Email, CreatedAt: s.Now()}
	}
	if input.Name != "" {
		account.Name = contracts.NullString(input.Name)
	}
	account.IsOwner = account.IsOwner || input.Owner
	return account, s.Store.Save(ctx, account)
}

// Join adds an existing account to the actor's site. A member already is a CONFLICT.
func (s *Service) Join(ctx context.Context, who contracts.Actor, accountID string, role contracts.Role) error {
	return s.Write(ctx, who, contracts.InstanceManage, func(ctx context.Context) error {
		existing, found, err := s.Store.Member(ctx, who.SiteID, accountID)
		if err != nil {
			return err
		}
		if found {
			return contracts.Conflict.Errorf("%s is already a member of this site, as %s.", existing.Email, existing.Role)
		}
		if err := s.Store.AddMember(ctx, who.SiteID, accountID, role, s.Now()); err != nil {
			return err
		}
		return s.Emit(ctx, contracts.Change{Action: contracts.MemberAdded, By: who, TargetID: accountID, Details: contracts.Details{"role": role}})
	})
}

// Me returns the actor's own account and role.
func (s *Service) Me(ctx context.Context, who contracts.Actor) (contracts.Member, error) {
	if err := s.Require(who, contracts.ProfileRead); err != nil {
		return contracts.Member{}, err
	}
	member, found, err := s.Store.Member(ctx, who.SiteID, who.AccountID)
	if err == nil && !found {
		err = contracts.NotFound.Errorf("You are no longer a member of this site.")
	}
	return member, err
}

// MemberByEmail finds a member of the actor's site, for instance owners.
func (s *Service) MemberByEmail(ctx context.Context, who contracts.Actor, email string) (member contracts.Member, err error) {
	if err := s.Require(who, contracts.InstanceManage); err != nil {
		return member, err
	}
	account, found, err := s.Store.ByEmail(ctx, NormalizeEmail(email))
	if found {
		member, found, err = s.Store.Member(ctx, who.SiteID, account.ID)
	}
	if err == nil && !found {
		err = contracts.NotFound.Errorf("%s is not a member of this site.", email)
	}
	return member, err
}
