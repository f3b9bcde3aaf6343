package mcpapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type blockTypePatch struct {
	BySlug
	schema.BlockTypePatch
}

type activation struct {
	BySlug
	Version             int    `json:"version" minimum:"1"`
	ExpectedFingerprint string `json:"expectedFingerprint" doc:"Of the version that is active now."`
}

func addBlockTypeTools(box toolbox, service *schema.Service) {
	add(box, reads, "schema_list_block_types", "List the block types, of which fields of the type blocks are made.",
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (any, error) {
			return rest.Items(service.BlockTypes(ctx, who))
		})
	add(box, reads, "schema_get_block_type", "Get a block type, with the fields and the fingerprint of each version.",
		func(ctx context.Context, who contracts.Actor, in *BySlug) (any, error) {
			return rest.Item(service.BlockType(ctx, who, in.Slug))
		})
	add(box, adds, "schema_create_block_type", "Create a block type.",
		func(ctx context.Context, who contracts.Actor, in *schema.NewBlockType) (any, error) {
			return rest.Item(service.CreateBlockType(ctx, who, *in))
		})
	add(box, overwrites, "schema_update_block_type", "Amend a block type or, with breaking, give it a new version.",
		func(ctx context.Context, who contracts.Actor, in *blockTypePatch) (any, error) {
			return rest.Item(service.UpdateBlockType(ctx, who, in.Slug, in.BlockTypePatch))
		})
	add(box, adds, "schema_activate_block_type_version", "Choose the version of a block type that new blocks get.",
		func(ctx context.Context, who contracts.Actor, in *activation) (any, error) {
			return rest.Item(service.ActivateBlockVersion(ctx, who, in.Slug, in.Version, in.ExpectedFingerprint))
		})
}
