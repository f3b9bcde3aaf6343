package content

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// EntryList is a page of entries.
type EntryList struct {
	Items      []EntryItem `json:"items"`
	Total      int         `json:"total" doc:"Across all pages."`
	NextCursor string      `json:"nextCursor,omitempty" doc:"Absent on the last page, and with numbered pages."`
}

// sight is which entries an actor may see, and how.
func (s *Service) sight(who contracts.Actor) (visible func(contracts.Entry) bool, show func(contracts.Collection, contracts.Entry) EntryItem) {
	if s.Grants(who, contracts.ContentReadDrafts) {
		return outsideTrash, rowItem
	}
	return contracts.Entry.IsLive, liveItem
}

// Get returns an entry: its draft to those who may read drafts, else its live values.
func (s *Service) Get(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (result EntryResult, err error) {
	if s.Grants(who, contracts.ContentReadDrafts) {
		err = s.inspect(ctx, who, ref, func(t *target) (err error) {
			result, err = s.result(ctx, t)
			return err
		})
		return result, err
	}
	err = s.browse(ctx, who, contracts.ContentRead, ref.Collection, func(c contracts.Collection) error {
		entry, err := entries.Find(ctx, s.Entries, c, ref, contracts.Entry.IsLive)
		if err != nil {
			return err
		}
		entry.UpdatedAt = entry.LiveUpdatedAt
		result = EntryResult{Item: liveItem(c, entry), Rev: entry.Rev()}
		return s.present(ctx, c, &result.Item)
	})
	return result, err
}

// List returns a page of entries, or of the trash.
func (s *Service) List(ctx context.Context, who contracts.Actor, collection string, input ListInput) (list EntryList, err error) {
	permission := contracts.ContentRead
	if input.InTrash {
		permission = contracts.ContentReadDrafts
	}
	_, show := s.sight(who)
	err = s.browse(ctx, who, permission, collection, func(c contracts.Collection) error {
		list = EntryList{Items: []EntryItem{}}
		query, err := input.query(c)
		if err != nil {
			return err
		}
		if !s.Grants(who, contracts.ContentReadDrafts) {
			if query.Status != "" && query.Status != contracts.Published {
				return nil
			}
			query.Status = contracts.Published
		}
		page, err := entries.Page(ctx, s.Entries, c, query, input.Cursor)
		if err != nil {
			return err
		}
		for _, entry := range page.Items {
			list.Items = append(list.Items, show(c, entry))
		}
		if err := s.present(ctx, c, contracts.Pointers(list.Items)...); err != nil {
			return err
		}
		if input.Page == nil {
			list.NextCursor = page.NextCursor
		}
		list.Total, err = s.Entries.Count(ctx, c, query.EntryFilter)
		return err
	})
	return list, err
}

// Authors returns the people who have entries in a collection.
func (s *Service) Authors(ctx context.Context, who contracts.Actor, collection string) (authors []contracts.Person, err error) {
	err = s.browse(ctx, who, contracts.ContentReadDrafts, collection, func(c contracts.Collection) (err error) {
		authors, err = s.Entries.Authors(ctx, c)
		return err
	})
	return authors, err
}

// SlugHolder finds the entry that has a slug in a locale, in the trash or not.
func (s *Service) SlugHolder(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (entry contracts.Entry, found bool, err error) {
	err = s.browse(ctx, who, contracts.ContentReadDrafts, ref.Collection, func(c contracts.Collection) (err error) {
		entry, err = entries.Find(ctx, s.Entries, c, ref, func(contracts.Entry) bool { return true })
		return err
	})
	if contracts.NotFound.Matches(err) {
		return entry, false, nil
	}
	return entry, err == nil, err
}
