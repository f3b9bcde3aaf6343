package schemaapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// BlockTypePath names a block type.
type BlockTypePath struct {
	Slug string `path:"blockType"`
}

type updateBlockTypeInput struct {
	BlockTypePath
	Body schema.BlockTypePatch
}

// Activation guards the choice of a version.
type Activation struct {
	ExpectedFingerprint string `json:"expectedFingerprint" doc:"Of the version that is active now."`
}

type activateInput struct {
	BlockTypePath
	Version int `path:"version"`
	Body    Activation
}

func registerBlockTypes(g rest.Group, service *schema.Service) {
	const types = "/api/schema/block-types"
	type one = rest.One[contracts.BlockType]

	rest.Staff(g, rest.On("GET "+types, "listBlockTypes", "List the block types"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.All[contracts.BlockType], error) {
			return rest.Items(service.BlockTypes(ctx, who))
		})
	rest.Staff(g, rest.On("POST "+types, "createBlockType", "Create a block type").Creates(),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[schema.NewBlockType]) (one, error) {
			return rest.Item(service.CreateBlockType(ctx, who, in.Body))
		})
	rest.Staff(g, rest.On("GET "+types+"/{blockType}", "getBlockType", "Get a block type with its versions"),
		func(ctx context.Context, who contracts.Actor, in *BlockTypePath) (one, error) {
			return rest.Item(service.BlockType(ctx, who, in.Slug))
		})
	rest.Staff(g, rest.On("PUT "+types+"/{blockType}", "updateBlockType", "Amend a block type, or give it a new version"),
		func(ctx context.Context, who contracts.Actor, in *updateBlockTypeInput) (one, error) {
			return rest.Item(service.UpdateBlockType(ctx, who, in.Slug, in.Body))
		})
	rest.Staff(g, rest.On("POST "+types+"/{blockType}/versions/{version}/activate", "activateBlockVersion", "Choose the version that new blocks get"),
		func(ctx context.Context, who contracts.Actor, in *activateInput) (one, error) {
			return rest.Item(service.ActivateBlockVersion(ctx, who, in.Slug, in.Version, in.Body.ExpectedFingerprint))
		})
}
