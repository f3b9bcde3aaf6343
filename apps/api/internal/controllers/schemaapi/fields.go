package schemaapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// FieldPath names a field.
type FieldPath struct {
	CollectionPath
	Field string `path:"field"`
}

type createFieldInput struct {
	CollectionPath
	Body schema.FieldPatch
}

type updateFieldInput struct {
	FieldPath
	Body schema.FieldPatch
}

// FieldOrder is the fields to put first.
type FieldOrder struct {
	FieldSlugs []string `json:"fieldSlugs"`
}

type reorderFieldsInput struct {
	CollectionPath
	Body FieldOrder
}

func registerFields(g rest.Group, service *schema.Service) {
	const fields = "/api/schema/collections/{collection}/fields"
	type one = rest.One[contracts.Field]

	rest.Staff(g, rest.On("GET "+fields, "listFields", "List a collection's fields"),
		func(ctx context.Context, who contracts.Actor, in *CollectionPath) (rest.All[contracts.Field], error) {
			c, err := service.Collection(ctx, who, in.Collection)
			return rest.Items(c.Fields, err)
		})
	rest.Staff(g, rest.On("POST "+fields, "createField", "Add a field").Creates(),
		func(ctx context.Context, who contracts.Actor, in *createFieldInput) (one, error) {
			return rest.Item(service.CreateField(ctx, who, in.Collection, in.Body))
		})
	rest.Staff(g, rest.On("POST "+fields+"/reorder", "reorderFields", "Put the named fields first"),
		func(ctx context.Context, who contracts.Actor, in *reorderFieldsInput) (rest.Done, error) {
			return rest.Finished(service.ReorderFields(ctx, who, in.Collection, in.Body.FieldSlugs))
		})
	rest.Staff(g, rest.On("GET "+fields+"/{field}", "getField", "Get a field"),
		func(ctx context.Context, who contracts.Actor, in *FieldPath) (one, error) {
			return rest.Item(service.Field(ctx, who, in.Collection, in.Field))
		})
	rest.Staff(g, rest.On("PUT "+fields+"/{field}", "updateField", "Change a field"),
		func(ctx context.Context, who contracts.Actor, in *updateFieldInput) (one, error) {
			return rest.Item(service.UpdateField(ctx, who, in.Collection, in.Field, in.Body))
		})
	rest.Staff(g, rest.On("DELETE "+fields+"/{field}", "deleteField", "Delete a field and its values"),
		func(ctx context.Context, who contracts.Actor, in *FieldPath) (rest.Done, error) {
			return rest.Finished(service.DeleteField(ctx, who, in.Collection, in.Field))
		})
}
