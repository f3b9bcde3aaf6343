package accounts

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// MemberFilter picks members. Empty parts pick all.
type MemberFilter struct {
	// Search is looked for in the name and the address.
	Search string
	Role   string
	Cursor string
	Limit  *int
}

// MemberPatch changes the keys it has.
type MemberPatch struct {
	Role         *contracts.Role       `json:"role,omitempty"`
	CustomRoleID contracts.Opt[string] `json:"customRoleId,omitzero" doc:"Gives its base role too. Another role, or null, takes it away."`
	Name         contracts.Opt[string] `json:"name,omitzero" doc:"For instance owners, since other sites share it."`
	Email        *string               `json:"email,omitempty" doc:"For instance owners, since it decides who can sign in."`
}

// Members returns a page of the site's members, in the order of their addresses.
func (s *Service) Members(ctx context.Context, who contracts.Actor, filter MemberFilter) (page contracts.Page[contracts.Member], err error) {
	if err := s.Require(who, contracts.MembersManage); err != nil {
		return page, err
	}
	var issues contracts.Issues
	var role contracts.Role
	size, search := issues.PageSize(filter.Limit), NormalizeEmail(filter.Search)
	if filter.Role != "" {
		role, err = contracts.ParseRole(filter.Role)
	}
	if err := cmp.Or(err, issues.Err()); err != nil {
		return page, err
	}
	emailOf := func(m contracts.Member) string { return m.Email }
	return paging.Read("members", filter.Cursor, size, emailOf, func(after string, limit int) ([]contracts.Member, error) {
		members, err := s.Store.Members(ctx, who.SiteID)
		// Here rather than in SQL, where the two databases fold case differently.
		members = slices.DeleteFunc(append([]contracts.Member{}, members...), func(m contracts.Member) bool {
			return m.Email <= after || role != 0 && m.Role != role || !strings.Contains(NormalizeEmail(m.Email+"\n"+string(m.Name)), search)
		})
		return members[:min(limit, len(members))], err
	})
}

// Member returns one of the site's members.
func (s *Service) Member(ctx context.Context, who contracts.Actor, id string) (contracts.Member, error) {
	if err := s.Require(who, contracts.MembersManage); err != nil {
		return contracts.Member{}, err
	}
	return s.member(ctx, who.SiteID, id)
}

// MemberByEmail finds one of the site's members.
func (s *Service) MemberByEmail(ctx context.Context, who contracts.Actor, email string) (contracts.Member, error) {
	account, _, err := s.Store.ByEmail(ctx, NormalizeEmail(email))
	if err != nil {
		return contracts.Member{}, err
	}
	member, err := s.Member(ctx, who, account.ID)
	if contracts.NotFound.Matches(err) {
		err = contracts.NotFound.Errorf("%s is not a member of this site.", email)
	}
	return member, err
}

func (s *Service) member(ctx context.Context, siteID, id string) (contracts.Member, error) {
	member, found, err := s.Store.Member(ctx, siteID, id)
	if err == nil && !found {
		err = contracts.NotFound.Errorf("This site has no such member.")
	}
	return member, err
}

// UpdateMember changes a member's role or, for an instance owner, their account.
func (s *Service) UpdateMember(ctx context.Context, who contracts.Actor, id string, patch MemberPatch) (contracts.Member, error) {
	update := func(ctx context.Context) error {
		return s.manage(ctx, who, id, func(ctx context.Context, member contracts.Member) error {
			renamed := patch.Name.Set && patch.Name.Value != string(member.Name)
			if renamed || patch.Email != nil && NormalizeEmail(*patch.Email) != member.Email {
				if !who.IsOwner {
					return contracts.Forbidden.Errorf("Only an instance owner can change somebody's name or address, since the account may belong to other sites.")
				}
				if who.Via == contracts.ViaToken && patch.Email != nil && NormalizeEmail(*patch.Email) != member.Email {
					return contracts.Forbidden.Errorf("A token cannot change an address, which decides who can sign in. Sign in to do this.")
				}
				if err := s.edit(ctx, who, id, patch); err != nil {
					return err
				}
			}
			return s.setRole(ctx, who, member, patch)
		})
	}
	// An account is the instance's, whose turn must be taken before the site's.
	if who.IsOwner {
		inSite := update
		update = func(ctx context.Context) error { return s.InInstance(ctx, inSite) }
	}
	if err := update(ctx); err != nil {
		return contracts.Member{}, err
	}
	return s.member(ctx, who.SiteID, id)
}

func (s *Service) setRole(ctx context.Context, who contracts.Actor, member contracts.Member, patch MemberPatch) error {
	before := member
	patch.CustomRoleID.ApplyTo((*string)(&member.CustomRoleID))
	if contracts.Assign(&member.Role, patch.Role); member.CustomRoleID != before.CustomRoleID && member.CustomRoleID != "" {
		custom, found, err := s.Roles.Get(ctx, who.SiteID, string(member.CustomRoleID))
		if member.Role = custom.BaseRole; !found {
			return cmp.Or(err, contracts.Invalid("customRoleId", "names no role of this site"))
		}
	} else if member.Role != before.Role {
		member.CustomRoleID = ""
	} else if patch.Role != nil && !patch.CustomRoleID.Set && member.CustomRoleID != "" {
		// Keeping it could leave somebody with more than was meant, and so could taking it away.
		return contracts.Invalid("customRoleId", "must be sent too, or be null, since this member has a custom role on that base")
	}
	switch {
	case member.Role == before.Role && member.CustomRoleID == before.CustomRoleID:
		return nil
	case member.ID == who.AccountID:
		return contracts.SelfRoleChange.Errorf("You cannot change your own role. Ask another admin.")
	}
	if err := member.Role.Check("role"); err != nil {
		return err
	}
	return s.saveMember(ctx, who, contracts.MemberUpdated, member)
}

// SetDisabled shuts a member out of the site, or lets them back in. Their other sites are untouched.
func (s *Service) SetDisabled(ctx context.Context, who contracts.Actor, id string, disabled bool) error {
	return s.manage(ctx, who, id, func(ctx context.Context, member contracts.Member) error {
		if member.Disabled == disabled {
			return nil
		}
		if member.ID == who.AccountID {
			return contracts.ValidationError.Errorf("You cannot disable yourself.")
		}
		if member.Disabled = disabled; disabled {
			return s.saveMember(ctx, who, contracts.MemberDisabled, member)
		}
		return s.saveMember(ctx, who, contracts.MemberEnabled, member)
	})
}

// Remove ends a membership, with its tokens. The account and what it wrote stay.
func (s *Service) Remove(ctx context.Context, who contracts.Actor, id string) error {
	return s.manage(ctx, who, id, func(ctx context.Context, member contracts.Member) error {
		if err := s.Store.RemoveMember(ctx, who.SiteID, id); err != nil {
			return err
		}
		return s.emitMember(ctx, who, contracts.MemberRemoved, member)
	})
}

// manage runs a change to a membership, and undoes one that takes away the site's last admin.
func (s *Service) manage(ctx context.Context, who contracts.Actor, id string, change func(context.Context, contracts.Member) error) error {
	return s.Write(ctx, who, contracts.MembersManage, func(ctx context.Context) error {
		member, err := s.member(ctx, who.SiteID, id)
		if err != nil {
			return err
		}
		if member.IsOwner && !who.IsOwner {
			return contracts.Forbidden.Errorf("Only an instance owner can change another owner's membership.")
		}
		if err := change(ctx, member); err != nil || member.Role != contracts.Admin {
			return err
		}
		if admins, err := s.Store.ActiveAdmins(ctx, who.SiteID); err != nil || admins > 0 {
			return err
		}
		return contracts.LastAdmin.Errorf("A site always keeps one admin. Make somebody else an admin first.")
	})
}
