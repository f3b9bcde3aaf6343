package content

import (
	"context"
	"iter"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Outgoing is an entry with all that an export says of it. Its values are the live ones while it is published.
type Outgoing struct {
	contracts.Entry
	Terms   []contracts.Term
	Credits []contracts.Credit
	// References holds the entries of each reference field, by its slug.
	References map[string][]contracts.Entry
}

// Outgoing returns a collection as the actor sees it, and its entries, oldest first. It notes what they do not tell.
func (s *Service) Outgoing(ctx context.Context, who contracts.Actor, collection string, left *contracts.Omissions) (c contracts.Collection, all iter.Seq2[Outgoing, error], err error) {
	err = s.browse(ctx, who, contracts.ContentReadDrafts, collection, func(view entries.View, sight entries.Sight) error {
		c, all = sight.Collection, func(yield func(Outgoing, error) bool) {
			for after, more := "", true; more; {
				batch, err := s.Entries.After(ctx, sight.Collection, after, replayBatch)
				if more = len(batch) == replayBatch; more {
					after = batch[len(batch)-1].ID
				}
				var page []Outgoing
				if err == nil {
					page, err = s.outgoing(ctx, view, sight.Collection, noting(left, sight.Collection, batch))
				}
				for i := 0; err == nil && i < len(page); i++ {
					if !yield(page[i], nil) {
						return
					}
				}
				if err != nil {
					yield(Outgoing{}, err)
					return
				}
			}
			left = new(contracts.Omissions) // once is enough
		}
		return nil
	})
	return c, all, err
}

func noting(left *contracts.Omissions, c contracts.Collection, batch []contracts.Entry) []contracts.Entry {
	for _, e := range batch {
		if name := c.Slug + "/" + string(e.Slug); e.InTrash() {
			left.Add("entries in the trash", 1, "only a site's archive holds them", name)
		} else if e.IsLive() && e.DraftRevisionID != "" {
			left.Add("pending edits", 1, "published entries have their live values; only a site's archive holds both", name)
		}
	}
	return contracts.Where(batch, outsideTrash)
}

func (s *Service) outgoing(ctx context.Context, view entries.View, c contracts.Collection, batch []contracts.Entry) ([]Outgoing, error) {
	terms, err := s.Terms.Of(ctx, c, batch)
	if err != nil {
		return nil, err
	}
	credits, err := s.Bylines.Of(ctx, c, batch)
	page := contracts.Map(batch, func(e contracts.Entry) Outgoing {
		return Outgoing{e, terms[e.ID], credits[e.ID], map[string][]contracts.Entry{}}
	})
	for _, f := range c.References() {
		if far, open := view.FarEnd(f.End); open && err == nil {
			err = s.addReferences(ctx, f, far.Brief(), page)
		}
	}
	return page, err
}

func (s *Service) addReferences(ctx context.Context, f contracts.Field, far entries.Sight, page []Outgoing) error {
	links, err := s.Links.From(ctx, f.End, contracts.Map(page, func(e Outgoing) string { return e.TranslationGroup }), 0)
	if err != nil {
		return err
	}
	byGroup, err := entries.ByGroup(ctx, s.Entries, far, contracts.Map(links, func(link contracts.Link) string { return link.Other }))
	others := map[string][]string{}
	for _, link := range links {
		others[link.Own] = append(others[link.Own], link.Other)
	}
	for _, e := range page {
		for _, group := range others[e.TranslationGroup] {
			if target, found := contracts.Nearest(byGroup[group], far.Locales, e.Locale); found {
				e.References[f.Slug] = append(e.References[f.Slug], target)
			}
		}
	}
	return err
}
