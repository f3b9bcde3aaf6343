package redirects

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const missesKept = 2000

// Misses holds the paths that were not found, under those paths.
type Misses interface {
	contracts.Shelf[contracts.Miss]
	Prune(ctx context.Context, siteID string, keep int) error
}

// ListMisses returns a page of the paths that were not found: the latest first, or else the commonest.
func (s *Service) ListMisses(ctx context.Context, who contracts.Actor, search string, byCount bool, request paging.Request) (page contracts.Page[contracts.Miss], err error) {
	var issues contracts.Issues
	size := issues.PageSize(request.Limit)
	stored, err := s.Misses.All(ctx, who.SiteID)
	if err := cmp.Or(s.Require(who, contracts.MissesRead), issues.Err(), err); err != nil {
		return page, err
	}
	var byPath map[string]contracts.Miss
	s.visits.with(who.SiteID, func(site *siteTally) { byPath = maps.Clone(site.misses) })
	for _, m := range stored {
		if later, again := byPath[m.Path]; again {
			m = combine(m, later)
		}
		byPath[m.Path] = m
	}
	all := slices.SortedFunc(maps.Values(byPath), func(a, b contracts.Miss) int {
		if byCount && a.Hits != b.Hits {
			return b.Hits - a.Hits
		}
		return cmp.Or(b.UpdatedAt.Std().Compare(a.UpdatedAt.Std()), strings.Compare(b.ID, a.ID))
	})
	all = contracts.Where(all, func(m contracts.Miss) bool { return strings.Contains(contracts.Fold(m.Path), contracts.Fold(search)) })
	page, _, err = paging.ByPosition("misses", request.Cursor, size, all)
	return page, err
}

// ClearMisses empties the log.
func (s *Service) ClearMisses(ctx context.Context, who contracts.Actor) error {
	return s.Write(ctx, who, contracts.RedirectsManage, func(ctx context.Context) error {
		s.visits.with(who.SiteID, func(site *siteTally) { clear(site.misses) })
		return cmp.Or(s.Misses.Prune(ctx, who.SiteID, 0), s.Emit(ctx, contracts.Change{Action: contracts.MissesCleared, By: who, TargetID: who.SiteID}))
	})
}

// SaveVisits stores the hits and the misses that were counted since the last call.
func (s *Service) SaveVisits(ctx context.Context) (err error) {
	for siteID, site := range s.visits.take() {
		if len(site.hits)+len(site.misses) == 0 {
			continue
		}
		if failure := s.InSite(ctx, siteID, func(ctx context.Context) error { return s.saveVisits(ctx, siteID, site) }); !contracts.SiteNotFound.Matches(failure) {
			err = errors.Join(err, failure)
		}
	}
	return err
}

func (s *Service) saveVisits(ctx context.Context, siteID string, site *siteTally) (err error) {
	for id, unsaved := range site.hits {
		err = cmp.Or(err, s.Store.AddHits(ctx, siteID, id, unsaved.Hits, unsaved.LastHitAt))
	}
	for path, m := range site.misses {
		stored, failure := s.Misses.Under(ctx, siteID, path)
		if len(stored) > 0 {
			m = combine(stored[0], m)
		}
		err = cmp.Or(err, failure, s.Misses.Save(ctx, m))
	}
	return cmp.Or(err, s.Misses.Prune(ctx, siteID, missesKept))
}
