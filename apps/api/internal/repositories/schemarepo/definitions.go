package schemarepo

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

func (r Registry) relations() db.Shelf[contracts.Relation] {
	return db.NewShelf[contracts.Relation](r.DB, "_pilcrow_relations", "slug", "slug")
}

func (r Registry) blockTypes() db.Shelf[contracts.BlockType] {
	return db.NewShelf[contracts.BlockType](r.DB, "_pilcrow_block_types", "slug", "slug")
}

// Relations returns a site's relations.
func (r Registry) Relations(ctx context.Context, siteID string) ([]contracts.Relation, error) {
	return r.relations().All(ctx, siteID)
}

// SaveRelation stores a relation, new or changed.
func (r Registry) SaveRelation(ctx context.Context, relation contracts.Relation) error {
	return r.after(ctx, relation.SiteID, r.relations().Save(ctx, relation))
}

// DeleteRelation removes a relation and its links.
func (r Registry) DeleteRelation(ctx context.Context, siteID, id string) error {
	return r.after(ctx, siteID, r.relations().Delete(ctx, siteID, id))
}

// BlockTypes returns a site's block types.
func (r Registry) BlockTypes(ctx context.Context, siteID string) ([]contracts.BlockType, error) {
	return r.blockTypes().All(ctx, siteID)
}

// SaveBlockType stores a block type, new or changed.
func (r Registry) SaveBlockType(ctx context.Context, blockType contracts.BlockType) error {
	return r.after(ctx, blockType.SiteID, r.blockTypes().Save(ctx, blockType))
}
