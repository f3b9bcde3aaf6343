package schema

import (
	"cmp"
	"context"
	"slices"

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
		if err := issues.Err(); err != nil {
			return err
		}
		if err := s.claimName(ctx, &c); err != nil {
			return err
		}
		if err := s.Tables.Create(ctx, c); err != nil {
			return err
		}
		return s.emitCollection(ctx, who, contracts.CollectionCreated, c, nil)
	})
	return c, err
}

// claimName stores a collection under a slug that is new to it, and names its table.
func (s *Service) claimName(ctx context.Context, c *contracts.Collection) error {
	existing, err := s.Catalog.All(ctx, c.SiteID)
	if err := cmp.Or(err, refuseReserved(c.Slug, reservedForCollections())); err != nil {
		return err
	}
	others := contracts.Where(existing, func(other contracts.Collection) bool { return other.ID != c.ID })
	if slices.ContainsFunc(others, func(other contracts.Collection) bool { return other.Slug == c.Slug }) {
		return contracts.CollectionExists.At("slug", contracts.IssueNotUnique, "%q is taken by another collection", c.Slug)
	}
	if len(others) >= maxCollections {
		return contracts.ValidationError.Errorf("A site can have at most %d collections.", maxCollections)
	}
	if err := s.Registry.SaveCollection(ctx, c); err != nil {
		return err
	}
	isOwn := slices.ContainsFunc(existing, func(old contracts.Collection) bool { return old.Table == c.Table })
	if exists, err := s.Tables.Exists(ctx, *c); err != nil || exists && !isOwn {
		return cmp.Or(err, contracts.CollectionExists.At("slug", contracts.IssueNotUnique,
			"would take over the orphaned table %s; ask an instance owner to rename or drop it", c.Table))
	}
	return nil
}

// UpdateCollection changes what patch has. A new slug keeps every entry, revision and reference.
func (s *Service) UpdateCollection(ctx context.Context, who contracts.Actor, slug string, patch CollectionPatch) (contracts.Collection, error) {
	return s.alter(ctx, who, slug, func(ctx context.Context, c contracts.Collection) error {
		var issues contracts.Issues
		if patch.applyTo(&c, &issues); len(issues) > 0 {
			return issues.Err()
		}
		if patch.Slug == nil || *patch.Slug == slug {
			return s.saveCollection(ctx, who, c, nil)
		}
		if err := s.renameCollection(ctx, &c, *patch.Slug); err != nil {
			return err
		}
		return s.saveCollection(ctx, who, c, contracts.Details{"previousSlug": slug})
	})
}

// SetSearch turns a collection's search index off, or on again.
func (s *Service) SetSearch(ctx context.Context, who contracts.Actor, slug string, enabled bool) (contracts.Collection, error) {
	return s.alter(ctx, who, slug, func(ctx context.Context, c contracts.Collection) error {
		c.SearchOff = !enabled
		return s.saveCollection(ctx, who, c, contracts.Details{"search": enabled})
	})
}

// DeleteCollection removes a collection and its table. One that has entries, even in the trash, needs force.
func (s *Service) DeleteCollection(ctx context.Context, who contracts.Actor, slug string, force bool) error {
	return s.Write(ctx, who, contracts.SchemaManage, func(ctx context.Context) error {
		c, err := s.find(ctx, who, slug)
		if err != nil {
			return err
		}
		if err := s.detach(ctx, who, c, force); err != nil {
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
	return s.Emit(ctx, contracts.Change{Action: action, By: who, TargetID: c.ID, Collection: c.Slug, Details: details, Outdates: outdated(c.ID)})
}

// BuildTables makes the tables of a site whose definitions have been loaded from an archive. It checks no permission.
func (s *Service) BuildTables(ctx context.Context, siteID string) ([]contracts.Collection, error) {
	if err := s.Registry.Touch(ctx, siteID); err != nil {
		return nil, err
	}
	collections, err := s.Catalog.All(ctx, siteID)
	for _, c := range collections {
		if err == nil {
			err = s.Tables.Create(ctx, c)
		}
		for _, f := range c.Stored {
			if err == nil && f.HasIndex() {
				err = s.Tables.SetIndex(ctx, c, f, true)
			}
		}
	}
	return collections, err
}
