package redirects

import (
	"cmp"
	"context"
	"net/http"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// FollowRenames subscribes to entries: an address that readers have seen goes on leading to its entry.
// A closed collection gets no redirect, which would tell strangers its slugs.
func (s *Service) FollowRenames(ctx context.Context, event contracts.EntryChanged) error {
	c, before := event.Schema, event.Before
	if before.LiveUpdatedAt.IsZero() || before.Slug == "" || event.Entry.Slug == "" || !c.Routable || c.Delivery != contracts.DeliverPublicly {
		return nil
	}
	from, to := c.PathOf(before), c.PathOf(event.Entry)
	if from == to {
		return nil
	}
	// An entry may be taking an earlier name back.
	stale, err := s.Store.From(ctx, c.SiteID, append(spellings(from), spellings(to)...))
	for _, r := range stale {
		if r.Auto && err == nil {
			err = s.remove(ctx, event.By, r)
		}
	}
	// Earlier names lead straight to the new one, and not through a chain.
	earlier, earlierErr := s.Store.AutoTo(ctx, c.SiteID, from)
	if err := cmp.Or(err, earlierErr); err != nil {
		return err
	}
	for _, r := range append(earlier, contracts.Redirect{Source: from, Type: http.StatusMovedPermanently, Enabled: true, Auto: true}) {
		action := contracts.RedirectUpdated
		if r.ID == "" {
			r.Owned, action = s.Own(event.By), contracts.RedirectCreated
		}
		// One that clashes with a redirect that somebody made is left out, and the entry is renamed all the same.
		err := s.save(ctx, event.By, action, &r, RedirectPatch{Destination: &to})
		if _, refused := contracts.AsRefusal(err); err != nil && !refused {
			return err
		}
	}
	return nil
}
