package content

import (
	"cmp"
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

// Get returns an entry: its draft to those who may read drafts, else its live values.
func (s *Service) Get(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (result EntryResult, err error) {
	err = s.look(ctx, who, contracts.ContentRead, ref, func(t *target) (err error) {
		result, err = s.result(ctx, t)
		return err
	})
	return result, err
}

// List returns a page of entries, or of the trash.
func (s *Service) List(ctx context.Context, who contracts.Actor, collection string, input ListInput) (list EntryList, err error) {
	permission := contracts.ContentRead
	if input.InTrash {
		permission = contracts.ContentReadDrafts
	}
	err = s.browse(ctx, who, permission, collection, func(_ entries.View, sight entries.Sight) error {
		c := sight.Collection
		list = EntryList{Items: []EntryItem{}}
		query, err := input.query(c)
		if err == nil {
			query.Terms, err = s.Terms.Filter(ctx, c.SiteID, input.Terms)
		}
		if err != nil || !sight.Drafts && cmp.Or(query.Status, contracts.Published) != contracts.Published {
			return err
		}
		if !sight.Drafts {
			query.Status = contracts.Published
		}
		page, err := entries.Page(ctx, s.rows(), c, query, input.Cursor)
		if err == nil {
			list.Items, err = s.items(ctx, c, contracts.Map(page.Items, func(e contracts.Entry) contracts.Entry { return asSeen(sight, e) })...)
		}
		if err == nil {
			err = s.present(ctx, c, contracts.Pointers(list.Items)...)
		}
		if err == nil && input.WithTranslations {
			err = s.addTranslations(ctx, sight, list.Items)
		}
		if err == nil {
			list.Total, err = s.total(ctx, c, query, page)
		}
		if input.Page == nil {
			list.NextCursor = page.NextCursor
		}
		return err
	})
	return list, err
}

// Authors returns the people who have entries in a collection.
func (s *Service) Authors(ctx context.Context, who contracts.Actor, collection string) (authors []contracts.Person, err error) {
	err = s.browse(ctx, who, contracts.ContentReadDrafts, collection, func(_ entries.View, sight entries.Sight) (err error) {
		authors, err = s.Entries.Authors(ctx, sight.Collection)
		return err
	})
	return authors, err
}

// SlugHolder finds the entry that has a slug in a locale, in the trash or not.
func (s *Service) SlugHolder(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (entry contracts.Entry, found bool, err error) {
	err = s.browse(ctx, who, contracts.ContentReadDrafts, ref.Collection, func(_ entries.View, sight entries.Sight) (err error) {
		entry, err = entries.Find(ctx, s.Entries, sight.Collection, ref, func(contracts.Entry) bool { return true })
		return err
	})
	if contracts.NotFound.Matches(err) {
		return entry, false, nil
	}
	return entry, err == nil, err
}
