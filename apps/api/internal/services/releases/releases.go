// Package releases has many entries go live in one transaction, and be taken back in one.
package releases

import (
	"cmp"
	"context"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Store holds releases, under their statuses.
type Store interface {
	contracts.Shelf[contracts.Release]
	Before(ctx context.Context, siteID string, query contracts.ReleaseQuery, id string, limit int) ([]contracts.Release, error)
	Sizes(ctx context.Context, siteID string, ids []string) (map[string]int, error)
	Entries(ctx context.Context, release contracts.Release) ([]contracts.ReleaseEntry, error)
	SaveEntries(ctx context.Context, all []contracts.ReleaseEntry) error
	RemoveEntry(ctx context.Context, release contracts.Release, entryID string) (bool, error)
	Keep(ctx context.Context, e contracts.ReleaseEntry, replaced contracts.Replaced) error
	Kept(ctx context.Context, e contracts.ReleaseEntry) (contracts.Replaced, error)
	Forget(ctx context.Context, release contracts.Release) error
}

// Curtain keeps a site's readers from seeing one part of a commit without another.
type Curtain interface {
	// Lower is called just before the commit, and raise once that has ended either way.
	Lower(siteID string) (raise func())
}

// Service manages releases.
type Service struct {
	contracts.Kernel
	Content *content.Service
	Store   Store
	Jobs    contracts.Jobs
	Curtain Curtain
}

// ReleaseItem is a release, with its size.
type ReleaseItem struct {
	contracts.Release
	EntryCount int `json:"entryCount"`
}

// ReleasePatch changes the keys it has.
type ReleasePatch struct {
	Name        *string `json:"name,omitempty" doc:"Required on creation."`
	Description *string `json:"description,omitempty"`
}

func (p ReleasePatch) applyTo(release *contracts.Release) error {
	contracts.Assign(&release.Name, p.Name)
	contracts.Assign(&release.Description, p.Description)
	release.Name = strings.TrimSpace(release.Name)
	var issues contracts.Issues
	issues.RequireText("name", release.Name, 200)
	issues.CheckText("description", release.Description, 2000)
	return issues.Err()
}

// Create adds an empty release.
func (s *Service) Create(ctx context.Context, who contracts.Actor, input ReleasePatch) (ReleaseItem, error) {
	release := contracts.Release{Owned: s.Own(who), Status: contracts.ReleaseIsOpen}
	err := s.Write(ctx, who.AtBest(), contracts.ReleasesManage, func(ctx context.Context) error {
		if err := input.applyTo(&release); err != nil {
			return err
		}
		return s.save(ctx, who, &release, contracts.ReleaseCreated, nil)
	})
	return ReleaseItem{Release: release}, err
}

// Update renames a release, or describes it.
func (s *Service) Update(ctx context.Context, who contracts.Actor, id string, patch ReleasePatch) (ReleaseItem, error) {
	return s.change(ctx, who, id, func(ctx context.Context, release *contracts.Release) error {
		if err := patch.applyTo(release); err != nil {
			return err
		}
		return s.save(ctx, who, release, contracts.ReleaseUpdated, nil)
	})
}

// Delete forgets a release, with its schedule and the means to undo it. Its entries stay as they are.
func (s *Service) Delete(ctx context.Context, who contracts.Actor, id string) error {
	_, err := s.change(ctx, who, id, func(ctx context.Context, release *contracts.Release) error {
		return cmp.Or(s.Store.Delete(ctx, who.SiteID, id), s.tell(ctx, who, *release, contracts.ReleaseDeleted, nil))
	})
	return err
}

// Get returns a release.
func (s *Service) Get(ctx context.Context, who contracts.Actor, id string) (ReleaseItem, error) {
	release, err := s.find(ctx, who, id)
	if err != nil {
		return ReleaseItem{}, err
	}
	items, err := s.sized(ctx, who.SiteID, release)
	return items[0], err
}

func (s *Service) find(ctx context.Context, who contracts.Actor, id string) (contracts.Release, error) {
	if err := s.Require(who.AtBest(), contracts.ContentReadDrafts); err != nil {
		return contracts.Release{}, err
	}
	return contracts.Need(ctx, s.Store, who.SiteID, "release", id)
}

// List returns a page of releases, the newest first.
func (s *Service) List(ctx context.Context, who contracts.Actor, query contracts.ReleaseQuery, request paging.Request) (page contracts.Page[ReleaseItem], err error) {
	var issues contracts.Issues
	size := issues.PageSize(request.Limit)
	for _, status := range query.Statuses {
		issues.OneOf("status", string(status), "open", "scheduled", "failed", "undone", "published")
	}
	if query.EntryID != "" && !contracts.IsID(query.EntryID) {
		issues.Add("entry", contracts.IssueInvalidFormat, "must be an entry's id")
	}
	if err := cmp.Or(s.Require(who.AtBest(), contracts.ContentReadDrafts), issues.Err()); err != nil {
		return page, err
	}
	found, err := paging.Read("releases", request.Cursor, size, contracts.Release.Key, func(before string, limit int) ([]contracts.Release, error) {
		return s.Store.Before(ctx, who.SiteID, query, before, limit)
	})
	if page.NextCursor = found.NextCursor; err == nil {
		page.Items, err = s.sized(ctx, who.SiteID, found.Items...)
	}
	return page, err
}

func (s *Service) sized(ctx context.Context, siteID string, all ...contracts.Release) ([]ReleaseItem, error) {
	sizes, err := s.Store.Sizes(ctx, siteID, contracts.Map(all, contracts.Release.Key))
	return contracts.Map(all, func(r contracts.Release) ReleaseItem { return ReleaseItem{r, sizes[r.ID]} }), err
}

// change runs fn on a release in a transaction, and returns it as it then is.
func (s *Service) change(ctx context.Context, who contracts.Actor, id string, fn func(context.Context, *contracts.Release) error) (item ReleaseItem, err error) {
	err = s.Write(ctx, who.AtBest(), contracts.ReleasesManage, func(ctx context.Context) error {
		release, err := contracts.Need(ctx, s.Store, who.SiteID, "release", id)
		if err != nil {
			return err
		}
		if err := s.InSiteAtLength(ctx, who.SiteID, func(ctx context.Context) error { return fn(ctx, &release) }); err != nil {
			return err
		}
		items, err := s.sized(ctx, who.SiteID, release)
		item = items[0]
		return err
	})
	return item, err
}

func (s *Service) save(ctx context.Context, who contracts.Actor, release *contracts.Release, action contracts.Action, details contracts.Details) error {
	release.UpdatedAt = s.Now()
	if err := s.Store.Save(ctx, *release); err != nil {
		return err
	}
	return s.tell(ctx, who, *release, action, details)
}

func (s *Service) tell(ctx context.Context, who contracts.Actor, release contracts.Release, action contracts.Action, details contracts.Details) error {
	if details == nil {
		details = contracts.Details{}
	}
	details["name"] = release.Name
	return s.Emit(ctx, contracts.Change{Action: action, By: who, TargetID: release.ID, Details: details})
}

func checkUnpublished(release *contracts.Release) error {
	if release.Status == contracts.ReleaseIsPublished {
		return contracts.Conflict.Errorf("This release has been published. Undo it first, or make another.")
	}
	return nil
}
