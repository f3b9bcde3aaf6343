// Package roles keeps a site's custom roles.
package roles

import (
	"cmp"
	"context"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	kind     = "role"
	maxRoles = 100
)

// Members holds who has which role.
type Members interface {
	Members(ctx context.Context, siteID string) ([]contracts.Member, error)
	SaveMember(ctx context.Context, member contracts.Member) error
}

// Service manages custom roles.
type Service struct {
	contracts.Kernel
	Catalog entries.Catalog
	Store   contracts.Shelf[contracts.CustomRole]
	Members Members
}

// RoleItem is a custom role, naming things by their slugs as those now are.
type RoleItem struct {
	contracts.Owned
	Name        string                `json:"name"`
	BaseRole    contracts.Role        `json:"baseRole"`
	Collections map[string]RoleRights `json:"collections"`
}

// RolePatch changes the keys it has.
type RolePatch struct {
	_           struct{}               `additionalProperties:"false"`
	Name        *string                `json:"name,omitempty" doc:"Required on creation."`
	BaseRole    *contracts.Role        `json:"baseRole,omitempty" doc:"10 to 40; 10 unless given. It holds wherever collections says nothing."`
	Collections *map[string]RoleRights `json:"collections,omitempty" doc:"By slug. Replaces them all."`
}

// List returns the site's custom roles.
func (s *Service) List(ctx context.Context, who contracts.Actor) ([]RoleItem, error) {
	schema, schemaErr := s.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
	all, err := s.Store.All(ctx, who.SiteID)
	return contracts.Map(all, func(r contracts.CustomRole) RoleItem { return item(schema, r) }), cmp.Or(s.Require(who, contracts.MembersManage), schemaErr, err)
}

// Get returns one.
func (s *Service) Get(ctx context.Context, who contracts.Actor, id string) (RoleItem, error) {
	all, err := s.List(ctx, who)
	role, found := contracts.Find(all, func(r RoleItem) bool { return r.ID == id })
	if !found {
		err = cmp.Or(err, contracts.ErrNoSuch(kind))
	}
	return role, err
}

// Create adds one.
func (s *Service) Create(ctx context.Context, who contracts.Actor, input RolePatch) (role RoleItem, err error) {
	err = s.Write(ctx, who, contracts.MembersManage, func(ctx context.Context) (err error) {
		role, err = s.save(ctx, who, contracts.RoleCreated, contracts.CustomRole{Owned: s.Own(who), BaseRole: contracts.Subscriber}, input)
		return err
	})
	return role, err
}

// Update changes one. Its members have the new rights from their next request.
func (s *Service) Update(ctx context.Context, who contracts.Actor, id string, patch RolePatch) (role RoleItem, err error) {
	err = s.with(ctx, who, id, func(ctx context.Context, r contracts.CustomRole, holders []contracts.Member) (err error) {
		role, err = s.save(ctx, who, contracts.RoleUpdated, r, patch)
		for _, member := range holders {
			if member.Role != role.BaseRole && err == nil {
				member.Role = role.BaseRole
				err = s.Members.SaveMember(ctx, member)
			}
		}
		return err
	})
	return role, err
}

// Delete removes one that nobody has, since falling back to its base could give them more.
func (s *Service) Delete(ctx context.Context, who contracts.Actor, id string) error {
	return s.with(ctx, who, id, func(ctx context.Context, r contracts.CustomRole, holders []contracts.Member) error {
		if len(holders) > 0 {
			return contracts.Conflict.Errorf("Members have this role (%d), such as %s. Give them another first.", len(holders), holders[0].Email)
		}
		return cmp.Or(s.Store.Delete(ctx, who.SiteID, id), s.Emit(ctx, contracts.Change{Action: contracts.RoleDeleted, By: who, TargetID: id, Details: contracts.Details{"name": r.Name}}))
	})
}

func (s *Service) with(ctx context.Context, who contracts.Actor, id string, fn func(context.Context, contracts.CustomRole, []contracts.Member) error) error {
	return s.Write(ctx, who, contracts.MembersManage, func(ctx context.Context) error {
		r, missing := contracts.Need(ctx, s.Store, who.SiteID, kind, id)
		members, err := s.Members.Members(ctx, who.SiteID)
		if err := cmp.Or(missing, err); err != nil {
			return err
		}
		return fn(ctx, r, contracts.Where(members, func(m contracts.Member) bool { return string(m.CustomRoleID) == id }))
	})
}

func (s *Service) save(ctx context.Context, who contracts.Actor, action contracts.Action, r contracts.CustomRole, patch RolePatch) (RoleItem, error) {
	schema, schemaErr := s.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
	all, err := s.Store.All(ctx, who.SiteID)
	contracts.Assign(&r.Name, patch.Name)
	contracts.Assign(&r.BaseRole, patch.BaseRole)
	r.Name, r.UpdatedAt = strings.TrimSpace(r.Name), s.Now()

	var issues contracts.Issues
	if issues.RequireText("name", r.Name, 100); !isBelowAdmin(r.BaseRole) {
		issues.Add("baseRole", contracts.IssueInvalidValue, "must be 10, 20, 30 or 40; an admin could lift any limit")
	}
	if patch.Collections != nil {
		r.Rights = parseRights(schema, *patch.Collections, &issues)
	}
	others := contracts.Where(all, func(other contracts.CustomRole) bool { return other.ID != r.ID })
	if len(others) >= maxRoles {
		issues.Add("", contracts.IssueTooBig, "A site can have at most %d custom roles.", maxRoles)
	}
	if _, taken := contracts.Find(others, func(other contracts.CustomRole) bool { return contracts.Fold(other.Name) == contracts.Fold(r.Name) }); taken {
		err = contracts.Conflict.At("name", contracts.IssueNotUnique, "%q is taken by another role", r.Name)
	}
	if err := cmp.Or(schemaErr, issues.Err(), err); err != nil {
		return RoleItem{}, err
	}
	role := item(schema, r)
	details := contracts.Details{"name": role.Name, "baseRole": role.BaseRole, "collections": role.Collections}
	return role, cmp.Or(s.Store.Save(ctx, r), s.Emit(ctx, contracts.Change{Action: action, By: who, TargetID: r.ID, Details: details}))
}
