// Package schema manages a site's collections and fields, and the tables behind them.
package schema

import (
	"context"
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Registry holds the definitions. Every write gives the site a new schema version.
type Registry interface {
	Version(ctx context.Context, siteID string) (string, error)
	Load(ctx context.Context, siteID string) ([]contracts.Collection, error)
	SaveCollection(ctx context.Context, c *contracts.Collection) error
	SaveField(ctx context.Context, siteID string, f *contracts.Field) error
	DeleteCollection(ctx context.Context, siteID, id string) error
	DeleteField(ctx context.Context, siteID, id string) error
	Relations(ctx context.Context, siteID string) ([]contracts.Relation, error)
	SaveRelation(ctx context.Context, relation contracts.Relation) error
	DeleteRelation(ctx context.Context, siteID, id string) error
	BlockTypes(ctx context.Context, siteID string) ([]contracts.BlockType, error)
	SaveBlockType(ctx context.Context, blockType contracts.BlockType) error
	Touch(ctx context.Context, siteID string) error
}

// Tables holds the entries.
type Tables interface {
	Exists(ctx context.Context, c contracts.Collection) (bool, error)
	Create(ctx context.Context, c contracts.Collection) error
	Drop(ctx context.Context, c contracts.Collection) error
	AddColumn(ctx context.Context, c contracts.Collection, f contracts.Field) error
	DropColumn(ctx context.Context, c contracts.Collection, f contracts.Field) error
	SetIndex(ctx context.Context, c contracts.Collection, f contracts.Field, wanted bool) error
	RefreshTitles(ctx context.Context, c contracts.Collection) error
	Count(ctx context.Context, c contracts.Collection) (int, error)
	Lacking(ctx context.Context, c contracts.Collection, f contracts.Field) ([]string, error)
	Overlong(ctx context.Context, c contracts.Collection, f contracts.Field) ([]string, error)
	Repeating(ctx context.Context, c contracts.Collection, f contracts.Field) ([]string, error)
	Diverging(ctx context.Context, c contracts.Collection, f contracts.Field) ([]string, error)
	Holding(ctx context.Context, c contracts.Collection, f contracts.Field) (int, error)
	EachValue(ctx context.Context, c contracts.Collection, f contracts.Field, visit func(entryID string, value json.RawMessage)) error
	Rename(ctx context.Context, from, to contracts.Collection) error
	RenameColumn(ctx context.Context, c contracts.Collection, from, to contracts.Field) error
	Retype(ctx context.Context, c contracts.Collection, old, retyped contracts.Field, convert func(entryID string, current bool, value json.RawMessage) json.RawMessage) error
	Orphans(ctx context.Context) ([]contracts.Orphan, error)
}

// Service manages schemas. A definition and its table change in one transaction.
type Service struct {
	contracts.Kernel
	Catalog    *Catalog
	Registry   Registry
	Tables     Tables
	Links      Links
	Taxonomies contracts.Shelf[contracts.Taxonomy]
}

// Collections returns a site's collections with their fields, in display order.
func (s *Service) Collections(ctx context.Context, who contracts.Actor) ([]contracts.Collection, error) {
	if err := s.Require(who, contracts.SchemaRead); err != nil {
		return nil, err
	}
	return s.Catalog.All(ctx, who.SiteID)
}

// Collection returns one collection with its fields.
func (s *Service) Collection(ctx context.Context, who contracts.Actor, slug string) (contracts.Collection, error) {
	if err := s.Require(who, contracts.SchemaRead); err != nil {
		return contracts.Collection{}, err
	}
	return s.find(ctx, who, slug)
}

// Field returns one field.
func (s *Service) Field(ctx context.Context, who contracts.Actor, collection, slug string) (contracts.Field, error) {
	c, err := s.Collection(ctx, who, collection)
	if err != nil {
		return contracts.Field{}, err
	}
	return fieldOf(c, slug)
}

// Orphans lists the entry tables that no collection of any site claims.
func (s *Service) Orphans(ctx context.Context, who contracts.Actor) ([]contracts.Orphan, error) {
	if err := s.Require(who, contracts.InstanceManage); err != nil {
		return nil, err
	}
	return s.Tables.Orphans(ctx)
}

// find answers NOT_FOUND, where the content routes say COLLECTION_NOT_FOUND.
func (s *Service) find(ctx context.Context, who contracts.Actor, slug string) (contracts.Collection, error) {
	c, err := s.Catalog.Collection(ctx, contracts.SiteRef{ID: who.SiteID}, slug)
	if contracts.CollectionNotFound.Matches(err) {
		err = contracts.NotFound.Errorf("%s", err)
	}
	return c, err
}

func fieldOf(c contracts.Collection, slug string) (contracts.Field, error) {
	f, ok := c.Field(slug)
	if !ok {
		return f, contracts.NotFound.Errorf("%s has no field %q.", c.Slug, contracts.Excerpt(slug))
	}
	return f, nil
}

// alter runs fn on a collection in a transaction, and lets what depends on its fields follow.
func (s *Service) alter(ctx context.Context, who contracts.Actor, slug string, fn func(context.Context, contracts.Collection) error) (after contracts.Collection, err error) {
	err = s.Write(ctx, who, contracts.SchemaManage, func(ctx context.Context) error {
		before, err := s.find(ctx, who, slug)
		if err != nil {
			return err
		}
		if err := fn(ctx, before); err != nil {
			return err
		}
		if after, err = s.Catalog.CollectionByID(ctx, who.SiteID, before.ID); err != nil {
			return err
		}
		oldTitle, _ := before.Title()
		if newTitle, _ := after.Title(); newTitle.ID != oldTitle.ID || newTitle.Type != oldTitle.Type {
			if err := s.Tables.RefreshTitles(ctx, after); err != nil {
				return err
			}
		}
		return s.Emit(ctx, contracts.SchemaChanged{Change: contracts.Change{By: who}, Before: before, After: after})
	})
	return after, err
}

func outdated(collectionIDs ...string) []string {
	return contracts.Map(collectionIDs, contracts.SchemaTag.Of)
}
