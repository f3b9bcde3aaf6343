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
	Rehearsal
	Body schema.FieldPatch
}

type updateFieldInput struct {
	FieldPath
	Rehearsal
	Body schema.FieldPatch
}

type deleteFieldInput struct {
	FieldPath
	Rehearsal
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
	type (
		one     = rest.One[contracts.Field]
		outcome = Outcome[contracts.Field]
	)

	rest.Staff(g, rest.On("GET "+fields, "listFields", "List a collection's fields"),
		func(ctx context.Context, who contracts.Actor, in *CollectionPath) (rest.All[contracts.Field], error) {
			c, err := service.Collection(ctx, who, in.Collection)
			return rest.Items(c.Fields, err)
		})
	rest.Staff(g, rest.On("POST "+fields, "createField", "Add a field").Creates(),
		func(ctx context.Context, who contracts.Actor, in *createFieldInput) (outcome, error) {
			return attempt(ctx, service, who, FieldPath{CollectionPath: in.CollectionPath}, in.Rehearsal, func(ctx context.Context) (outcome, error) {
				f, err := service.CreateField(ctx, who, in.Collection, in.Body)
				return outcome{Item: &f, created: true}, err
			})
		})
	rest.Staff(g, rest.On("POST "+fields+"/reorder", "reorderFields", "Put the named fields first"),
		func(ctx context.Context, who contracts.Actor, in *reorderFieldsInput) (rest.Done, error) {
			return rest.Finished(service.ReorderFields(ctx, who, in.Collection, in.Body.FieldSlugs))
		})
	rest.Staff(g, rest.On("GET "+fields+"/{field}", "getField", "Get a field"),
		func(ctx context.Context, who contracts.Actor, in *FieldPath) (one, error) {
			return rest.Item(service.Field(ctx, who, in.Collection, in.Field))
		})
	rest.Staff(g, rest.On("PUT "+fields+"/{field}", "updateField", "Change, rename or retype a field"),
		func(ctx context.Context, who contracts.Actor, in *updateFieldInput) (outcome, error) {
			return attempt(ctx, service, who, in.FieldPath, in.Rehearsal, func(ctx context.Context) (outcome, error) {
				f, err := service.UpdateField(ctx, who, in.Collection, in.Field, in.Body)
				return outcome{Item: &f}, err
			})
		})
	rest.Staff(g, rest.On("DELETE "+fields+"/{field}", "deleteField", "Delete a field and its values"),
		func(ctx context.Context, who contracts.Actor, in *deleteFieldInput) (outcome, error) {
			return attempt(ctx, service, who, in.FieldPath, in.Rehearsal, func(ctx context.Context) (outcome, error) {
				return outcome{Success: true}, service.DeleteField(ctx, who, in.Collection, in.Field)
			})
		})
}
