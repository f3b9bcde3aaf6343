package invitations

import (
	"cmp"
	"context"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// NewDomain is a domain to allow.
type NewDomain struct {
	Domain string `json:"domain" doc:"Such as example.com. Its subdomains are not included."`
	DomainPatch
}

// DomainPatch changes the keys it has.
type DomainPatch struct {
	DefaultRole *contracts.Role `json:"defaultRole,omitempty" doc:"Below admin; 10, a subscriber, unless given."`
	Enabled     *bool           `json:"enabled,omitempty"`
}

// Domains returns the domains whose addresses may sign up.
func (s *Service) Domains(ctx context.Context, who contracts.Actor) ([]contracts.AllowedDomain, error) {
	if err := s.Require(who, contracts.MembersManage); err != nil {
		return nil, err
	}
	return s.Store.Domains(ctx, who.SiteID)
}

// AllowDomain lets anybody with an address at a domain sign up.
func (s *Service) AllowDomain(ctx context.Context, who contracts.Actor, input NewDomain) (domain contracts.AllowedDomain, err error) {
	err = s.Write(ctx, who, contracts.MembersManage, func(ctx context.Context) error {
		name := strings.TrimPrefix(accounts.NormalizeEmail(input.Domain), "@")
		var issues contracts.Issues
		if accounts.ParseEmail("a@"+name, &issues); len(issues) > 0 || strings.ContainsAny(name, "*/") {
			return contracts.Invalid("domain", "must be a domain, such as example.com")
		}
		if _, taken, err := s.Store.Domain(ctx, who.SiteID, name); err != nil || taken {
			return cmp.Or(err, contracts.Conflict.At("domain", contracts.IssueNotUnique, "is on the list already"))
		}
		domain = contracts.AllowedDomain{SiteID: who.SiteID, Domain: name, DefaultRole: contracts.Subscriber, Enabled: true, CreatedAt: s.Now()}
		return s.saveDomain(ctx, who, contracts.DomainAllowed, &domain, input.DomainPatch)
	})
	return domain, err
}

// UpdateDomain changes the role that a domain gives, or turns it off.
func (s *Service) UpdateDomain(ctx context.Context, who contracts.Actor, name string, patch DomainPatch) (domain contracts.AllowedDomain, err error) {
	err = s.Write(ctx, who, contracts.MembersManage, func(ctx context.Context) (err error) {
		var found bool
		if domain, found, err = s.Store.Domain(ctx, who.SiteID, accounts.NormalizeEmail(name)); !found {
			return cmp.Or(err, errNoDomain())
		}
		return s.saveDomain(ctx, who, contracts.DomainUpdated, &domain, patch)
	})
	return domain, err
}

// RemoveDomain ends sign-up for a domain. Those who joined by it stay.
func (s *Service) RemoveDomain(ctx context.Context, who contracts.Actor, name string) error {
	return s.Write(ctx, who, contracts.MembersManage, func(ctx context.Context) error {
		name = accounts.NormalizeEmail(name)
		if found, err := s.Store.DeleteDomain(ctx, who.SiteID, name); !found {
			return cmp.Or(err, errNoDomain())
		}
		return s.Emit(ctx, contracts.Change{Action: contracts.DomainRemoved, By: who, TargetID: name})
	})
}

func (s *Service) saveDomain(ctx context.Context, who contracts.Actor, action contracts.Action, domain *contracts.AllowedDomain, patch DomainPatch) error {
	contracts.Assign(&domain.DefaultRole, patch.DefaultRole)
	contracts.Assign(&domain.Enabled, patch.Enabled)
	if domain.DefaultRole == contracts.Admin {
		return contracts.Invalid("defaultRole", "must be below admin, since anybody at the domain gets it")
	}
	if err := domain.DefaultRole.Check("defaultRole"); err != nil {
		return err
	}
	if err := s.Store.SaveDomain(ctx, *domain); err != nil {
		return err
	}
	details := contracts.Details{"defaultRole": domain.DefaultRole, "enabled": domain.Enabled}
	return s.Emit(ctx, contracts.Change{Action: action, By: who, TargetID: domain.Domain, Details: details})
}

func errNoDomain() error { return contracts.NotFound.Errorf("This site does not list that domain.") }
