package previews

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/delivery"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/releases"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// ReleaseLink makes a link that shows a whole release. It leads to one of its entries: that with an id, or else the first.
func (s *Service) ReleaseLink(ctx context.Context, who contracts.Actor, releaseID, entryID, expiresIn string) (PreviewLink, error) {
	all, open, err := s.Releases.Open(ctx, who, releaseID)
	if err != nil {
		return PreviewLink{}, err
	}
	for _, item := range contracts.Where(all, func(item contracts.ReleaseEntry) bool {
		return item.Action == contracts.ToPublish && cmp.Or(entryID, item.EntryID) == item.EntryID
	}) {
		c, _ := contracts.Find(open, func(c contracts.Collection) bool { return c.ID == item.CollectionID })
		if link, err := s.link(ctx, who, contracts.EntryRef{Collection: c.Slug, Key: item.EntryID}, expiresIn, releaseID); !contracts.NotFound.Matches(err) {
			return link, err
		}
	}
	return PreviewLink{}, contracts.NotFound.Errorf("This release has no such entry to publish.")
}

// outlook is a release as a link's maker may see it.
type outlook struct {
	*Service
	maker   contracts.Actor
	entries []contracts.ReleaseEntry
	// pending is by collection id, and is filled as a reply needs it.
	pending map[string]delivery.Pending
}

func (s *Service) outlookOf(ctx context.Context, g grant, maker contracts.Actor) (*outlook, error) {
	all, _, err := s.Releases.Open(ctx, maker, g.ReleaseID)
	return &outlook{s, maker, all, map[string]delivery.Pending{}}, err
}

func (o *outlook) future(ctx context.Context, c contracts.Collection) (delivery.Pending, error) {
	if known, found := o.pending[c.ID]; found {
		return known, nil
	}
	here := contracts.Where(o.entries, func(item contracts.ReleaseEntry) bool { return item.CollectionID == c.ID })
	drafts, err := o.drafts(ctx, c.Slug, here)
	pending := pendingOf(drafts...)
	for _, item := range here {
		pending.Replaced[item.EntryID] = true
	}
	o.pending[c.ID] = pending
	return pending, err
}

// drafts returns those that some entries of one collection would publish.
func (o *outlook) drafts(ctx context.Context, collection string, items []contracts.ReleaseEntry) ([]content.Working, error) {
	items = contracts.Where(items, func(item contracts.ReleaseEntry) bool { return item.Action == contracts.ToPublish })
	if len(items) == 0 {
		return nil, nil
	}
	return o.Content.WorkingAll(ctx, o.maker, collection, contracts.Map(items, func(item contracts.ReleaseEntry) string { return item.EntryID }))
}

func pendingOf(drafts ...content.Working) delivery.Pending {
	pending := delivery.Pending{Replaced: map[string]bool{}, Links: map[string]map[string][]string{}}
	for _, draft := range drafts {
		pending.Entries, pending.Replaced[draft.ID] = append(pending.Entries, draft.Entry), true
		if len(draft.Links) > 0 {
			pending.Links[draft.TranslationGroup] = draft.Links
		}
	}
	return pending
}

// List returns a page of the entries that a link's release would publish in a collection, in the release's order.
func (s *Service) List(ctx context.Context, site contracts.SiteRef, token, collection string, request paging.Request, shape delivery.Shape) (page contracts.Page[delivery.PublicEntry], err error) {
	g, maker, err := s.unseal(ctx, site, token)
	if err := cmp.Or(err, g.checkRelease()); err != nil {
		return page, err
	}
	o, noRelease := s.outlookOf(ctx, g, maker)
	schema, noSchema := s.Catalog.Schema(ctx, site)
	c, _ := schema.Collection(collection)
	here := contracts.Where(o.entries, func(item contracts.ReleaseEntry) bool {
		return item.CollectionID == c.ID && item.Action == contracts.ToPublish
	})
	chosen, invalid := paging.Of("preview "+g.ReleaseID, request, here, releases.OrderOf)
	drafts, noDrafts := o.drafts(ctx, collection, chosen.Items)
	if err := cmp.Or(noRelease, noSchema, invalid, noDrafts); err != nil || len(drafts) == 0 {
		return page, err
	}
	var ordered []contracts.Entry
	for _, item := range chosen.Items {
		if draft, exists := contracts.Find(drafts, func(w content.Working) bool { return w.ID == item.EntryID }); exists {
			ordered = append(ordered, draft.Entry)
		}
	}
	page.NextCursor = chosen.NextCursor
	page.Items, err = s.Delivery.In(o.future).Preview(ctx, site, drafts[0].Collection, ordered, shape)
	return page, err
}

func (g grant) checkRelease() error {
	if g.ReleaseID == "" {
		return contracts.InvalidLink.Errorf("This link shows one entry. Only that of a release shows others.")
	}
	return nil
}
