package mcpapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// NamedField names a field.
type NamedField struct {
	InCollection
	FieldSlug string `json:"fieldSlug"`
}

type collectionPatch struct {
	Slug string `json:"slug" doc:"Of the collection to change."`
	schema.CollectionPatch
}

type collectionDeletion struct {
	BySlug
	Force bool `json:"force,omitempty" doc:"Delete it although it has entries."`
}

type newField struct {
	InCollection
	Slug  string `json:"slug" doc:"Lower-case letters, digits and underscores."`
	Label string `json:"label"`
	Type  string `json:"type" doc:"Such as string, text, portableText (rich text), number, integer, boolean, date, datetime, url, select, multiSelect, image, file, reference, geo, repeater, blocks or json."`
	schema.FieldPatch
}

type fieldPatch struct {
	NamedField
	schema.FieldPatch
}

func withoutFields(c contracts.Collection) contracts.Collection {
	c.Fields = nil
	return c
}

func addSchemaTools(box toolbox, service *schema.Service) {
	add(box, reads, "schema_list_collections", "List the collections, without their fields.",
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (any, error) {
			all, err := service.Collections(ctx, who)
			return rest.Items(contracts.Map(all, withoutFields), err)
		})
	add(box, reads, "schema_get_collection", "Get a collection with its fields, which say what its entries' data may hold.",
		func(ctx context.Context, who contracts.Actor, in *BySlug) (any, error) {
			return service.Collection(ctx, who, in.Slug)
		})
	add(box, adds, "schema_create_collection", "Create a collection, from a slug and a label. It has no fields until schema_create_field adds them.",
		func(ctx context.Context, who contracts.Actor, in *schema.NewCollection) (any, error) {
			return service.CreateCollection(ctx, who, *in)
		})
	add(box, overwrites, "schema_update_collection", "Change the settings of a collection that are named.",
		func(ctx context.Context, who contracts.Actor, in *collectionPatch) (any, error) {
			c, err := service.UpdateCollection(ctx, who, in.Slug, in.CollectionPatch)
			return rest.Item(withoutFields(c), err)
		})
	add(box, overwrites, "schema_delete_collection", "Delete a collection and, with force, all its entries. This cannot be undone.",
		func(ctx context.Context, who contracts.Actor, in *collectionDeletion) (any, error) {
			return object{"deleted": in.Slug}, service.DeleteCollection(ctx, who, in.Slug, in.Force)
		})
	add(box, adds, "schema_create_field", "Add a field to a collection.",
		func(ctx context.Context, who contracts.Actor, in *newField) (any, error) {
			field := in.FieldPatch
			field.Slug, field.Label, field.Type = &in.Slug, &in.Label, &in.Type
			return service.CreateField(ctx, who, in.Collection, field)
		})
	add(box, overwrites, "schema_update_field", "Change, rename or retype a field. A change that existing entries would break is refused.",
		func(ctx context.Context, who contracts.Actor, in *fieldPatch) (any, error) {
			return rest.Item(service.UpdateField(ctx, who, in.Collection, in.FieldSlug, in.FieldPatch))
		})
	add(box, overwrites, "schema_delete_field", "Delete a field, and its value in every entry. This cannot be undone.",
		func(ctx context.Context, who contracts.Actor, in *NamedField) (any, error) {
			return object{"deleted": in.FieldSlug, "collection": in.Collection}, service.DeleteField(ctx, who, in.Collection, in.FieldSlug)
		})
}
