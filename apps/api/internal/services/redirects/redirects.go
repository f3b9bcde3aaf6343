// Package redirects says what a site should answer at a path: a redirect, an entry, or nothing.
package redirects

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/delivery"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	kind        = "redirect"
	maxPatterns = 1000
)

// Store holds redirects, under their sources.
type Store interface {
	contracts.Shelf[contracts.Redirect]
	Add(ctx context.Context, r contracts.Redirect) error
	From(ctx context.Context, siteID string, sources []string) ([]contracts.Redirect, error)
	Patterns(ctx context.Context, siteID string) ([]contracts.Redirect, error)
	AutoTo(ctx context.Context, siteID, destination string) ([]contracts.Redirect, error)
	AddHits(ctx context.Context, siteID, id string, hits int, at contracts.Time) error
}

// Pages finds the entry at a path.
type Pages interface {
	At(ctx context.Context, site contracts.SiteRef, path, locale string, format fieldtypes.Format) (*delivery.PublicEntry, error)
}

// Service manages redirects and the log of paths that were not found.
type Service struct {
	contracts.Kernel
	Store  Store
	Misses Misses
	Pages  Pages
	visits tally
}

// RedirectPatch changes the keys it has.
type RedirectPatch struct {
	Source      *string               `json:"source,omitempty" doc:"Required on creation."`
	Destination *string               `json:"destination,omitempty" doc:"Required, but for 410 and 451."`
	Type        *int                  `json:"type,omitempty" doc:"301 (the default), 302, 307, 308, 410 or 451."`
	Enabled     *bool                 `json:"enabled,omitempty"`
	GroupName   contracts.Opt[string] `json:"groupName,omitzero"`
}

// Filter picks redirects. Empty parts pick all.
type Filter struct {
	Search, Group string
	Enabled, Auto *bool
}

// List returns a page of redirects, oldest first.
func (s *Service) List(ctx context.Context, who contracts.Actor, filter Filter, request paging.Request) (page contracts.Page[contracts.Redirect], err error) {
	if err := s.Require(who, contracts.RedirectsRead); err != nil {
		return page, err
	}
	all, err := s.Store.All(ctx, who.SiteID)
	if err != nil {
		return page, err
	}
	page, err = paging.Of("redirects", request, contracts.Where(all, func(r contracts.Redirect) bool {
		return (filter.Enabled == nil || r.Enabled == *filter.Enabled) && (filter.Auto == nil || r.Auto == *filter.Auto) && (filter.Group == "" || string(r.GroupName) == filter.Group) &&
			strings.Contains(contracts.Fold(r.Source+"\n"+r.Destination), contracts.Fold(filter.Search))
	}), contracts.Redirect.Key)
	page.Items = contracts.Map(page.Items, s.visits.counted)
	return page, err
}

// Get returns a redirect.
func (s *Service) Get(ctx context.Context, who contracts.Actor, id string) (contracts.Redirect, error) {
	r, err := contracts.Need(ctx, s.Store, who.SiteID, kind, id)
	return s.visits.counted(r), cmp.Or(s.Require(who, contracts.RedirectsRead), err)
}

// Create adds a redirect.
func (s *Service) Create(ctx context.Context, who contracts.Actor, input RedirectPatch) (r contracts.Redirect, err error) {
	err = s.Write(ctx, who, contracts.RedirectsManage, func(ctx context.Context) error {
		r = contracts.Redirect{Owned: s.Own(who), Type: http.StatusMovedPermanently, Enabled: true}
		return s.save(ctx, who, contracts.RedirectCreated, &r, input)
	})
	return r, err
}

// Update changes a redirect. One that was automatic and is given another source or destination is no longer.
func (s *Service) Update(ctx context.Context, who contracts.Actor, id string, patch RedirectPatch) (r contracts.Redirect, err error) {
	err = s.Write(ctx, who, contracts.RedirectsManage, func(ctx context.Context) (err error) {
		if r, err = contracts.Need(ctx, s.Store, who.SiteID, kind, id); err != nil {
			return err
		}
		r.Auto = r.Auto && *cmp.Or(patch.Source, &r.Source) == r.Source && *cmp.Or(patch.Destination, &r.Destination) == r.Destination
		return s.save(ctx, who, contracts.RedirectUpdated, &r, patch)
	})
	return s.visits.counted(r), err
}

// Delete removes a redirect.
func (s *Service) Delete(ctx context.Context, who contracts.Actor, id string) error {
	return s.Write(ctx, who, contracts.RedirectsManage, func(ctx context.Context) error {
		r, err := contracts.Need(ctx, s.Store, who.SiteID, kind, id)
		if err != nil {
			return err
		}
		return s.remove(ctx, who, r)
	})
}

func (s *Service) remove(ctx context.Context, who contracts.Actor, r contracts.Redirect) error {
	return cmp.Or(s.Store.Delete(ctx, r.SiteID, r.ID), s.emit(ctx, who, contracts.RedirectDeleted, r))
}

func (s *Service) save(ctx context.Context, who contracts.Actor, action contracts.Action, r *contracts.Redirect, patch RedirectPatch) error {
	contracts.Assign(&r.Source, patch.Source)
	contracts.Assign(&r.Destination, patch.Destination)
	contracts.Assign(&r.Type, patch.Type)
	contracts.Assign(&r.Enabled, patch.Enabled)
	patch.GroupName.ApplyTo((*string)(&r.GroupName))
	if err := settle(r); err != nil {
		return err
	}
	rivals, err := s.Store.From(ctx, r.SiteID, spellings(r.Source))
	if rival, taken := contracts.Find(rivals, func(other contracts.Redirect) bool { return other.ID != r.ID && sameSource(other.Source, r.Source) }); taken {
		return contracts.Conflict.At("source", contracts.IssueNotUnique, "is that of redirect %s", rival.ID)
	}
	if err := cmp.Or(err, s.checkLoops(ctx, *r, rivals)); err != nil {
		return err
	}
	r.UpdatedAt = s.Now()
	store := s.Store.Save
	if action == contracts.RedirectCreated {
		store = s.Store.Add
	}
	return cmp.Or(store(ctx, *r), s.emit(ctx, who, action, *r))
}

func sameSource(a, b string) bool { return strings.TrimSuffix(a, "/") == strings.TrimSuffix(b, "/") }

func isGone(r contracts.Redirect) bool {
	return r.Type == http.StatusGone || r.Type == http.StatusUnavailableForLegalReasons
}

func settle(r *contracts.Redirect) error {
	var issues contracts.Issues
	r.Source, r.Destination = strings.TrimSpace(r.Source), strings.TrimSpace(r.Destination)
	checkPath("source", r.Source, &issues)
	r.Source = plain(r.Source)
	names := checkPattern(r.Source, &issues)
	if r.IsPattern = len(names) > 0; isGone(*r) {
		r.Destination = ""
	} else {
		checkPath("destination", r.Destination, &issues)
	}
	for _, parts := range placeholder.FindAllStringSubmatch(r.Destination, -1) {
		if !slices.Contains(names, parts[2]) {
			issues.Add("destination", contracts.IssueInvalidValue, "has %s, which the source does not", parts[0])
		}
	}
	if !slices.Contains([]int{301, 302, 307, 308}, r.Type) && !isGone(*r) {
		issues.Add("type", contracts.IssueInvalidValue, "must be 301, 302, 307, 308, 410 or 451")
	}
	issues.CheckText("groupName", string(r.GroupName), 200)
	return issues.Err()
}

func (s *Service) emit(ctx context.Context, who contracts.Actor, action contracts.Action, r contracts.Redirect) error {
	return s.Emit(ctx, contracts.Change{
		Action: action, By: who, TargetID: r.ID, Details: contracts.Details{"source": r.Source, "destination": r.Destination},
		Outdates: []string{contracts.RedirectsTag.Of(who.SiteID)},
	})
}
