package schema

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxCollections = 500

// NewCollection is a collection to create.
type NewCollection struct {
	Slug string `json:"slug"`
	CollectionPatch
}

// CreateCollection adds a collection and its table.
func (s *Service) CreateCollection(ctx context.Context, who contracts.Actor, input NewCollection) (c contracts.Collection, err error) {
	err = s.Write(ctx, who, contracts.SchemaManage, func(ctx context.Context) error {
		now := s.Now()
		c = contracts.Collection{
			ID: contracts.NewID(), SiteID: who.SiteID, Slug: input.Slug, CollectionOptions: defaultCollectionOptions(), CreatedAt: now, UpdatedAt: now,
		}
		var issues contracts.Issues
		checkSlug("slug", c.Slug, &issues)
		input.applyTo(&c, &issues)
		if err := cmp.Or(issues.Err(), refuseReserved(c.Slug, reservedForCollections()), s.checkRoomFor(ctx, c)); err != nil {
			return err
		}
		if err := s.Registry.SaveCollection(ctx, &c); err != nil {
			return err
		}
		if orphaned, err := s.Tables.Exists(ctx, c); err != nil || orphaned {
			return cmp.Or(err, contracts.CollectionExists.At("slug", contracts.IssueNotUnique,
				"would take over the orphaned table %s; ask an instance owner to rename or drop it", c.Table))
		}
		if err := s.Tables.Create(ctx, c); err != nil {
			return err
		}
		return s.emitCollection(ctx, who, contracts.CollectionCreated, c, nil)
	})
	return c, err
}

func (s *Service) checkRoomFor(ctx context.Context, c contracts.Collection) error {
	existing, err := s.Catalog.All(ctx, c.SiteID)
	for i := range existing {
		if existing[i].Slug == c.Slug {
			return contracts.CollectionExists.At("slug", contracts.IssueNotUnique, "%q is taken by another collection", c.Slug)
		}
	}
	if len(existing) >= maxCollections {
		return contracts.ValidationError.Errorf("A site can have at most %d collections.", maxCollections)
	}
	return err
}

// UpdateCollection changes the options that patch has.
func (s *Service) UpdateCollection(ctx context.Context, who contracts.Actor, slug string, patch CollectionPatch) (contracts.Collection, error) {
	return s.alter(ctx, who, slug, func(ctx context.Context, c contracts.Collection) error {
		var issues contracts.Issues
		if patch.Slug != nil && *patch.Slug != c.Slug {
			issues.Add("slug", contracts.IssueInvalidValue, "cannot be changed")
		}
		if patch.applyTo(&c, &issues); len(issues) > 0 {
			return issues.Err()
		}
		return s.saveCollection(ctx, who, c, nil)
	})
}

// DeleteCollection removes a collection and its table. One that has entries, even in the trash, needs force.
func (s *Service) DeleteCollection(ctx context.Context, who contracts.Actor, slug string, force bool) error {
	return s.Write(ctx, who, contracts.SchemaManage, func(ctx context.Context) error {
		c, err := s.find(ctx, who, slug)
		if err != nil {
			return err
		}
		if err := s.drop(ctx, c, force, contracts.CollectionHasContent); err != nil {
			return err
		}
		return s.emitCollection(ctx, who, contracts.CollectionDeleted, c, nil)
	})
}

// DropAll removes every collection of a site that an instance owner is deleting.
func (s *Service) DropAll(ctx context.Context, who contracts.Actor, force bool) error {
	return s.Write(ctx, who, contracts.InstanceManage, func(ctx context.Context) error {
		collections, err := s.Catalog.All(ctx, who.SiteID)
		for i := 0; err == nil && i < len(collections); i++ {
			err = s.drop(ctx, collections[i], force, contracts.SiteHasContent)
		}
		return err
	})
}

func (s *Service) drop(ctx context.Context, c contracts.Collection, force bool, refusal contracts.Code) error {
	if !force {
		if count, err := s.Tables.Count(ctx, c); err != nil || count > 0 {
			return cmp.Or[error](err, refusal.Errorf("%s has entries (%d, counting the trash). Add force=true to delete them too.", c.Slug, count))
		}
	}
	if err := s.Tables.Drop(ctx, c); err != nil {
		return err
	}
	return s.Registry.DeleteCollection(ctx, c.SiteID, c.ID)
}

func (s *Service) saveCollection(ctx context.Context, who contracts.Actor, c contracts.Collection, details contracts.Details) error {
	c.UpdatedAt = s.Now()
	if err := s.Registry.SaveCollection(ctx, &c); err != nil {
		return err
	}
	return s.emitCollection(ctx, who, contracts.CollectionUpdated, c, details)
}

func (s *Service) emitCollection(ctx context.Context, who contracts.Actor, action contracts.Action, c contracts.Collection, details contracts.Details) error {
	return s.Emit(ctx, contracts.Change{Action: action, By: who, TargetID: c.ID, Collection: c.Slug, Details: details})
}
