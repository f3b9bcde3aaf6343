// Package accounts manages people and their memberships of sites.
//
// An account belongs to the instance. A site's admins control its membership
// of their site and nothing else of it, since it may belong to other sites too.
package accounts

import (
	"cmp"
	"context"
	"net/mail"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxEmailLength = 254
	maxNameLength  = 200
)

// Store holds accounts and memberships.
type Store interface {
	ByEmail(ctx context.Context, email string) (contracts.Account, bool, error)
	ByID(ctx context.Context, id string) (contracts.Account, bool, error)
	HasOwner(ctx context.Context) (bool, error)
	Save(ctx context.Context, account contracts.Account) error
	Member(ctx context.Context, siteID, accountID string) (contracts.Member, bool, error)
	Members(ctx context.Context, siteID string) ([]contracts.Member, error)
	ActiveAdmins(ctx context.Context, siteID string) (int, error)
	SitesOf(ctx context.Context, accountID string) ([]contracts.Membership, error)
	SaveMember(ctx context.Context, member contracts.Member) error
	RemoveMember(ctx context.Context, siteID, accountID string) error
}

// Service manages accounts.
type Service struct {
	contracts.Kernel
	Store Store
	Roles contracts.Shelf[contracts.CustomRole]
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
func NormalizeEmail(email string) string {
	return norm.NFC.String(strings.ToLower(strings.TrimSpace(email)))
}

// ParseEmail normalises an address, and records one that is not well formed.
func ParseEmail(email string, issues *contracts.Issues) string {
	email = NormalizeEmail(email)
	if address, err := mail.ParseAddress(email); err != nil || address.Address != email || len(email) > maxEmailLength {
		issues.Add("email", contracts.IssueInvalidFormat, "must be an email address")
	}
	return email
}

// ParseName trims a person's name to one line, and records one that is too long.
func ParseName(name string, issues *contracts.Issues) contracts.NullString {
	issues.CheckText("name", name, maxNameLength)
	return contracts.NullString(strings.Join(strings.Fields(name), " "))
}

// Add joins someone to the actor's site, and creates their account if they have
// none. It is for instance owners; a site's admin invites instead.
func (s *Service) Add(ctx context.Context, who contracts.Actor, input NewMember) (member contracts.Member, err error) {
	err = s.WriteInstance(ctx, who, contracts.InstanceManage, func(ctx context.Context) error {
		before, existed, err := s.Store.ByEmail(ctx, NormalizeEmail(input.Email))
		if err != nil {
			return err
		}
		var joined bool
		if member, joined, err = s.Admit(ctx, who, input); err == nil && !joined && existed && before.IsOwner == member.IsOwner {
			return contracts.Conflict.Errorf("%s is already a member of this site, as %s.", member.Email, member.Role)
		}
		return err
	})
	return member, err
}

// Admit is Add for a caller who has seen proof that this person may join. It
// checks no permission. A membership that exists stays as it is, disabled or not.
func (s *Service) Admit(ctx context.Context, who contracts.Actor, input NewMember) (member contracts.Member, joined bool, err error) {
	var issues contracts.Issues
	email, name := ParseEmail(input.Email, &issues), ParseName(input.Name, &issues)
	if len(issues) > 0 {
		return member, false, issues.Err()
	}
	err = s.InInstance(ctx, func(ctx context.Context) error {
		before, found, err := s.Store.ByEmail(ctx, email)
		if err != nil {
			return err
		}
		account, action := before, contracts.AccountUpdated
		if !found {
			account, action = contracts.Account{ID: contracts.NewID(), Email: email, CreatedAt: s.Now()}, contracts.AccountCreated
		}
		account.Name, account.IsOwner = cmp.Or(account.Name, name), account.IsOwner || input.Owner
		if who.Via == contracts.ViaSession && who.AccountID == "" {
			who.AccountID = account.ID // they are letting themselves in
		}
		if account != before {
			if err := s.save(ctx, who, action, account); err != nil {
				return err
			}
		}
		member, joined, err = s.join(ctx, who, account, input.Role)
		return err
	})
	return member, joined, err
}

func (s *Service) join(ctx context.Context, who contracts.Actor, account contracts.Account, role contracts.Role) (member contracts.Member, joined bool, err error) {
	err = s.InSite(ctx, who.SiteID, func(ctx context.Context) (err error) {
		var found bool
		if member, found, err = s.Store.Member(ctx, who.SiteID, account.ID); err != nil || found {
			return err
		}
		account.CreatedAt, joined = s.Now(), true
		member = contracts.Member{Account: account, Role: role, SiteID: who.SiteID}
		return s.saveMember(ctx, who, contracts.MemberAdded, member)
	})
	return member, joined, err
}

// Enter makes an instance owner an admin of the actor's site, unless they are a member of it.
func (s *Service) Enter(ctx context.Context, who contracts.Actor) error {
	return s.Write(ctx, who, contracts.InstanceManage, func(ctx context.Context) error {
		account, _, err := s.Store.ByID(ctx, who.AccountID)
		if err == nil {
			_, _, err = s.join(ctx, who, account, contracts.Admin)
		}
		return err
	})
}

func (s *Service) save(ctx context.Context, who contracts.Actor, action contracts.Action, account contracts.Account) error {
	if err := s.Store.Save(ctx, account); err != nil {
		return err
	}
	details := contracts.Details{"email": account.Email, "isOwner": account.IsOwner}
	return s.Emit(ctx, contracts.Change{Action: action, By: who.In(""), TargetID: account.ID, Details: details})
}

func (s *Service) saveMember(ctx context.Context, who contracts.Actor, action contracts.Action, member contracts.Member) error {
	if err := s.Store.SaveMember(ctx, member); err != nil {
		return err
	}
	return s.emitMember(ctx, who, action, member)
}

func (s *Service) emitMember(ctx context.Context, who contracts.Actor, action contracts.Action, member contracts.Member) error {
	details := contracts.Details{"email": member.Email, "role": member.Role}
	if member.CustomRoleID != "" {
		details["customRoleId"] = member.CustomRoleID
	}
	return s.Emit(ctx, contracts.Change{Action: action, By: who, TargetID: member.ID, Details: details})
}
