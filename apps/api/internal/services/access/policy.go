// Package access decides what an actor may do.
package access

import (
	"fmt"
	"maps"
	"slices"

	"github.com/casbin/casbin/v2"
	"github.com/casbin/casbin/v2/model"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// The cheap comparison comes first in the matcher, and the role look-up last.
const rbacModel = `
[request_definition]
r = sub, act
[policy_definition]
p = sub, act
[role_definition]
g = _, _
[policy_effect]
e = some(where (p.eft == allow))
[matchers]
m = r.act == p.act && g(r.sub, p.sub)`

const ownerSubject = "instance:owner"

func subject(role contracts.Role) string { return "role:" + role.String() }

// grants is what each role adds to the one below it.
func grants() map[string][]contracts.Permission {
	return map[string][]contracts.Permission{
		subject(contracts.Subscriber): {contracts.ProfileRead, contracts.AccountManage, contracts.DevicesApprove, contracts.ContentRead, contracts.StructureRead, contracts.DeliveryRead},
		subject(contracts.Contributor): {
			contracts.ManifestRead, contracts.ContentReadDrafts, contracts.ContentCreate, contracts.ContentEditOwnDraft, contracts.MediaRead, contracts.MediaUpload,
			contracts.BylinesRead, contracts.MenusRead, contracts.AIUse,
		},
		subject(contracts.Author): {contracts.ContentEditOwn, contracts.ContentPublishOwn, contracts.ContentDeleteOwn, contracts.MediaEditOwn},
		subject(contracts.Editor): {
			contracts.ContentEditAny, contracts.ContentPublishAny, contracts.ContentDeleteAny, contracts.SchemaRead, contracts.SettingsRead,
			contracts.MediaEditAny, contracts.TaxonomiesManage, contracts.MenusManage, contracts.LayoutManage, contracts.BylinesManage,
			contracts.CommentsModerate, contracts.RedirectsRead, contracts.MissesRead, contracts.RelationsRead, contracts.SearchInspect,
			contracts.ContentReview, contracts.ReleasesManage,
		},
		subject(contracts.Admin): {
			contracts.ContentDeletePermanent, contracts.SchemaManage, contracts.SettingsManage, contracts.TokensManage, contracts.AuditRead,
			contracts.MembersManage, contracts.EmailManage, contracts.IndexesManage, contracts.JobsManage,
			contracts.CommentsDelete, contracts.RedirectsManage, contracts.RelationsManage, contracts.WebhooksManage, contracts.ImportsManage, contracts.SiteExport,
			contracts.PluginsManage,
		},
		ownerSubject: {contracts.InstanceManage},
	}
}

// Policy implements contracts.Policy. Its rules are the same for every site, so
// it stays small and its decisions can be cached.
type Policy struct {
	enforcer *casbin.SyncedCachedEnforcer
}

// NewPolicy loads the rules.
func NewPolicy() (*Policy, error) {
	rbac, err := model.NewModelFromString(rbacModel)
	if err != nil {
		return nil, err
	}
	enforcer, err := casbin.NewSyncedCachedEnforcer(rbac)
	if err != nil {
		return nil, err
	}
	var rules, inheritance [][]string
	for holder, permissions := range grants() {
		for _, permission := range permissions {
			rules = append(rules, []string{holder, string(permission)})
		}
	}
	roles := contracts.Roles()
	for i := 1; i < len(roles); i++ {
		inheritance = append(inheritance, []string{subject(roles[i]), subject(roles[i-1])})
	}
	if _, err := enforcer.AddPolicies(rules); err != nil {
		return nil, fmt.Errorf("add permissions: %w", err)
	}
	if _, err := enforcer.AddGroupingPolicies(inheritance); err != nil {
		return nil, fmt.Errorf("add roles: %w", err)
	}
	return &Policy{enforcer}, nil
}

// Require implements contracts.Policy.
func (p *Policy) Require(who contracts.Actor, permission contracts.Permission) error {
	scope := permission.Scope()
	if who.Via == contracts.ViaToken && !slices.ContainsFunc(who.Scopes, func(held contracts.Scope) bool { return held.Covers(scope) }) {
		return contracts.InsufficientScope.Errorf("This token lacks the scope %s.", scope)
	}
	// A token belongs to one site, and an account to many.
	if permission == contracts.AccountManage && who.Via != contracts.ViaSession {
		return contracts.Forbidden.Errorf("A token cannot manage its account. Sign in to do this.")
	}
	if !p.Grants(who, permission) {
		return contracts.Forbidden.Errorf("You lack the permission %s.", permission)
	}
	return nil
}

// Grants implements contracts.Policy.
func (p *Policy) Grants(who contracts.Actor, permission contracts.Permission) bool {
	return p.allows(subject(who.Role), permission) || who.IsOwner && p.allows(ownerSubject, permission)
}

// Granted implements contracts.Policy.
func (p *Policy) Granted(who contracts.Actor) []contracts.Permission {
	all := slices.Concat(slices.Collect(maps.Values(grants()))...)
	slices.Sort(all)
	return contracts.Where(all, func(permission contracts.Permission) bool { return p.Grants(who, permission) })
}

func (p *Policy) allows(holder string, permission contracts.Permission) bool {
	allowed, err := p.enforcer.Enforce(holder, string(permission))
	return err == nil && allowed
}
