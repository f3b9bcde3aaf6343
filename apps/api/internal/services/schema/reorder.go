package schema

import (
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// ReorderCollections puts the named collections first, in that order, and the rest after them by slug.
func (s *Service) ReorderCollections(ctx context.Context, who contracts.Actor, slugs []string) error {
	return s.Write(ctx, who, contracts.SchemaManage, func(ctx context.Context) error {
		collections, err := s.Catalog.All(ctx, who.SiteID)
		if err != nil {
			return err
		}
		if _, err := contracts.Arrange("slugs", collections, slugs, func(c contracts.Collection) string { return c.Slug }); err != nil {
			return err
		}
		for _, c := range collections {
			before := -1
			contracts.Assign(&before, c.SortOrder)
			place := slices.Index(slugs, c.Slug)
			if place == before {
				continue
			}
			if c.SortOrder = nil; place >= 0 {
				c.SortOrder = &place
			}
			if err := s.saveCollection(ctx, who, c, contracts.Details{"sortOrder": c.SortOrder}); err != nil {
				return err
			}
		}
		return nil
	})
}

// ReorderFields puts the named fields first, in that order, and the rest after them as they were.
func (s *Service) ReorderFields(ctx context.Context, who contracts.Actor, collection string, slugs []string) error {
	_, err := s.alter(ctx, who, collection, func(ctx context.Context, c contracts.Collection) error {
		fields, err := contracts.Arrange("fieldSlugs", c.Fields, slugs, func(f contracts.Field) string { return f.Slug })
		if err != nil {
			return err
		}
		for i, f := range fields {
			f.SortOrder = i
			if err := s.Registry.SaveField(ctx, c.SiteID, &f); err != nil {
				return err
			}
		}
		return s.saveCollection(ctx, who, c, contracts.Details{"fieldSlugs": slugs})
	})
	return err
}
