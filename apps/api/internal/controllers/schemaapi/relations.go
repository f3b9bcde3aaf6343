package schemaapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// RelationPath names a relation.
type RelationPath struct {
	Key string `path:"relation" doc:"A relation's id or slug."`
}

type listRelationsInput struct {
	Collection string `query:"collection" doc:"At either end."`
}

type updateRelationInput struct {
	RelationPath
	Body schema.RelationPatch
}

// RelationList is a site's relations.
type RelationList struct {
	Relations []schema.RelationItem `json:"relations"`
}

// OneRelation is a relation.
type OneRelation struct {
	Relation schema.RelationItem `json:"relation"`
}

// RelationDeletion names the fields that went with a relation.
type RelationDeletion struct {
	Deleted       bool     `json:"deleted"`
	DeletedFields []string `json:"deletedFields"`
}

func oneRelation(item schema.RelationItem, err error) (OneRelation, error) {
	return OneRelation{item}, err
}

func registerRelations(g rest.Group, service *schema.Service) {
	const relation = "/api/relations/{relation}"

	rest.Staff(g, rest.On("GET /api/relations", "listRelations", "List the relations"),
		func(ctx context.Context, who contracts.Actor, in *listRelationsInput) (RelationList, error) {
			items, err := service.Relations(ctx, who, in.Collection)
			return RelationList{items}, err
		})
	rest.Staff(g, rest.On("POST /api/relations", "createRelation", "Create a relation").Creates(),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[schema.NewRelation]) (OneRelation, error) {
			return oneRelation(service.CreateRelation(ctx, who, in.Body))
		})
	rest.Staff(g, rest.On("GET "+relation, "getRelation", "Get a relation"),
		func(ctx context.Context, who contracts.Actor, in *RelationPath) (OneRelation, error) {
			return oneRelation(service.Relation(ctx, who, in.Key))
		})
	rest.Staff(g, rest.On("PATCH "+relation, "updateRelation", "Change a relation's labels or limits"),
		func(ctx context.Context, who contracts.Actor, in *updateRelationInput) (OneRelation, error) {
			return oneRelation(service.UpdateRelation(ctx, who, in.Key, in.Body))
		})
	rest.Staff(g, rest.On("DELETE "+relation, "deleteRelation", "Delete a relation, with its links and its fields"),
		func(ctx context.Context, who contracts.Actor, in *RelationPath) (RelationDeletion, error) {
			fields, err := service.DeleteRelation(ctx, who, in.Key)
			return RelationDeletion{true, fields}, err
		})
}
