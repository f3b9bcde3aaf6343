// Package sites manages the instance's sites, and finds the one a request is for.
package sites

import (
	"cmp"
	"context"
	"regexp"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxNameLength = 200
	maxQuota      = 1_000_000_000
)

// Lower case, so that a slug is never mistaken for an id.
var slugPattern = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,62}$`)

// Store holds the sites.
type Store interface {
	List(ctx context.Context) ([]contracts.Site, error)
	Find(ctx context.Context, key string) (contracts.Site, bool, error)
	Named(ctx context.Context, key string) (contracts.SiteRef, bool, error)
	AtHost(ctx context.Context, host string) (contracts.SiteRef, bool, error)
	HostOwner(ctx context.Context, host string) (siteID string, found bool, err error)
	Quotas(ctx context.Context, siteID string) (entries, megabytes *int, err error)
	Insert(ctx context.Context, site *contracts.Site) error
	Update(ctx context.Context, site contracts.Site) error
	Delete(ctx context.Context, siteID string) error
}

// Members joins a site's creator to it.
type Members interface {
	Enter(ctx context.Context, who contracts.Actor) error
}

// Holding is what a site has outside the system tables, and must give up before it is deleted.
type Holding interface {
	DropAll(ctx context.Context, who contracts.Actor, force bool) error
}

// Service manages sites. All of it but Resolve and Facts is for instance owners.
type Service struct {
	contracts.Kernel
	Store    Store
	Settings Settings
	Members  Members
	Holdings []Holding
	Meters   Meters
}

// NewSite is a site to create.
type NewSite struct {
	Slug  string   `json:"slug" doc:"Lower-case letters, digits, hyphens and underscores."`
	Name  string   `json:"name,omitempty" doc:"The slug, unless given."`
	Hosts []string `json:"hosts,omitempty"`
}

// SitePatch changes the keys it has.
type SitePatch struct {
	Name            *string               `json:"name,omitempty"`
	Hosts           *[]string             `json:"hosts,omitempty" doc:"Replaces the list."`
	EmailFrom       contracts.Opt[string] `json:"emailFrom,omitzero" doc:"Such as Acme <cms@acme.example>; null for the server's sender."`
	EmailDailyQuota contracts.Opt[*int]   `json:"emailDailyQuota,omitzero" doc:"Null for no quota."`
	AIDailyQuota    contracts.Opt[*int]   `json:"aiDailyQuota,omitzero" doc:"0 turns AI off; null for the server's default."`
	EntryQuota      contracts.Opt[*int]   `json:"entryQuota,omitzero" doc:"Null for no quota."`
	StorageQuotaMB  contracts.Opt[*int]   `json:"storageQuotaMb,omitzero" doc:"Null for no quota."`
	RequestQuota    contracts.Opt[*int]   `json:"requestQuota,omitzero" doc:"Readers' requests a minute; null for no quota."`
	Suspended       *bool                 `json:"suspended,omitempty"`
}

// List returns every site.
func (s *Service) List(ctx context.Context, who contracts.Actor) ([]contracts.Site, error) {
	if err := s.Require(who, contracts.InstanceManage); err != nil {
		return nil, err
	}
	return s.Store.List(ctx)
}

// Get finds a site by id or slug.
func (s *Service) Get(ctx context.Context, who contracts.Actor, key string) (contracts.Site, error) {
	if err := s.Require(who, contracts.InstanceManage); err != nil {
		return contracts.Site{}, err
	}
	site, found, err := s.Store.Find(ctx, key)
	if err == nil && !found {
		err = contracts.NotFound.Errorf("There is no site %q.", contracts.Excerpt(key))
	}
	return site, err
}

// Create adds a site, with its creator as its first admin.
func (s *Service) Create(ctx context.Context, who contracts.Actor, input NewSite) (site contracts.Site, err error) {
	err = s.WriteInstance(ctx, who, contracts.InstanceManage, func(ctx context.Context) error {
		if !slugPattern.MatchString(input.Slug) {
			return contracts.Invalid("slug", "must be at most 63 lower-case letters, digits, hyphens and underscores, and begin with a letter or digit")
		}
		if _, taken, err := s.Store.Named(ctx, input.Slug); err != nil || taken {
			return cmp.Or(err, contracts.Conflict.At("slug", contracts.IssueNotUnique, "%q is taken by another site", input.Slug))
		}
		site = contracts.Site{ID: contracts.NewID(), Slug: input.Slug, CreatedAt: s.Now()}
		if err := s.apply(ctx, &site, SitePatch{Name: new(cmp.Or(input.Name, input.Slug)), Hosts: &input.Hosts}); err != nil {
			return err
		}
		if err := s.Store.Insert(ctx, &site); err != nil {
			return err
		}
		if err := s.emit(ctx, who.In(site.ID), contracts.SiteCreated, site); err != nil || who.AccountID == "" {
			return err
		}
		return s.Members.Enter(ctx, who.In(site.ID))
	})
	return site, err
}

// Update changes a site.
func (s *Service) Update(ctx context.Context, who contracts.Actor, key string, patch SitePatch) (site contracts.Site, err error) {
	err = s.WriteInstance(ctx, who, contracts.InstanceManage, func(ctx context.Context) (err error) {
		if site, err = s.Get(ctx, who, key); err != nil {
			return err
		}
		if err := s.apply(ctx, &site, patch); err != nil {
			return err
		}
		if err := s.Store.Update(ctx, site); err != nil {
			return err
		}
		return s.emit(ctx, who.In(site.ID), contracts.SiteUpdated, site)
	})
	return site, err
}

// Delete removes a site and all it holds. One that has entries or files needs force.
func (s *Service) Delete(ctx context.Context, who contracts.Actor, key string, force bool) error {
	return s.WriteInstance(ctx, who, contracts.InstanceManage, func(ctx context.Context) error {
		site, err := s.Get(ctx, who, key)
		if err != nil {
			return err
		}
		if site.Slug == contracts.DefaultSite {
			return contracts.ValidationError.Errorf("The default site answers requests that name no other, and cannot be deleted.")
		}
		for _, holding := range s.Holdings {
			if err := holding.DropAll(ctx, who.In(site.ID), force); err != nil {
				return err
			}
		}
		if err := s.Store.Delete(ctx, site.ID); err != nil {
			return err
		}
		return s.emit(ctx, who.In(""), contracts.SiteDeleted, site)
	})
}

func (s *Service) apply(ctx context.Context, site *contracts.Site, patch SitePatch) error {
	var issues contracts.Issues
	contracts.Assign(&site.Name, patch.Name)
	site.Name, site.UpdatedAt = strings.TrimSpace(site.Name), s.Now()
	issues.RequireText("name", site.Name, maxNameLength)
	contracts.Assign(&site.Suspended, patch.Suspended)
	applySender(site, patch, &issues)
	applyQuota("emailDailyQuota", &site.EmailDailyQuota, patch.EmailDailyQuota, &issues)
	applyQuota("aiDailyQuota", &site.AIDailyQuota, patch.AIDailyQuota, &issues)
	applyQuota("entryQuota", &site.EntryQuota, patch.EntryQuota, &issues)
	applyQuota("storageQuotaMb", &site.StorageQuotaMB, patch.StorageQuotaMB, &issues)
	if applyQuota("requestQuota", &site.RequestQuota, patch.RequestQuota, &issues); site.RequestQuota != nil && *site.RequestQuota == 0 {
		issues.Add("requestQuota", contracts.IssueTooSmall, "must be at least 1; suspend the site to close it")
	}
	if patch.Hosts != nil {
		site.Hosts = parseHosts(*patch.Hosts, &issues)
	}
	if len(issues) > 0 {
		return issues.Err()
	}
	for _, host := range site.Hosts {
		if owner, claimed, err := s.Store.HostOwner(ctx, host); err != nil || claimed && owner != site.ID {
			return cmp.Or(err, contracts.Conflict.At("hosts", contracts.IssueNotUnique, "has %s, which belongs to another site", host))
		}
	}
	return nil
}

func applySender(site *contracts.Site, patch SitePatch, issues *contracts.Issues) {
	if patch.EmailFrom.Set {
		site.EmailFrom = contracts.NullString(strings.TrimSpace(patch.EmailFrom.Value))
	}
	if _, err := email.ParseAddress(string(site.EmailFrom)); err != nil && site.EmailFrom != "" {
		issues.Add("emailFrom", contracts.IssueInvalidFormat, "must be an address, with or without a name: Acme <cms@acme.example>")
	}
}

func applyQuota(path string, quota **int, patch contracts.Opt[*int], issues *contracts.Issues) {
	switch patch.ApplyTo(quota); {
	case *quota == nil:
	case **quota < 0:
		issues.Add(path, contracts.IssueTooSmall, "must not be negative")
	case **quota > maxQuota:
		issues.Add(path, contracts.IssueTooBig, "must be at most %d", maxQuota)
	}
}

func (s *Service) emit(ctx context.Context, who contracts.Actor, action contracts.Action, site contracts.Site) error {
	details := contracts.Details{"slug": site.Slug, "name": site.Name, "hosts": site.Hosts, "suspended": site.Suspended}
	return s.Emit(ctx, contracts.Change{Action: action, By: who, TargetID: site.ID, Details: details, Outdates: []string{contracts.SiteTag.Of(site.ID)}})
}
