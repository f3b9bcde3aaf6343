package schemaapi

import (
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// CollectionPath names a collection.
type CollectionPath struct {
	Collection string `path:"collection"`
}

// View says how much of a collection to show.
type View struct {
	IncludeFields bool `query:"includeFields"`
}

func (v View) of(c contracts.Collection) contracts.Collection {
	if !v.IncludeFields {
		c.Fields = nil
	}
	return c
}

type getCollectionInput struct {
	CollectionPath
	View
}

type updateCollectionInput struct {
	CollectionPath
	Rehearsal
	Body schema.CollectionPatch
}

type deleteCollectionInput struct {
	CollectionPath
	Rehearsal
	Force bool `query:"force" doc:"Delete it although it has entries."`
}

// CollectionOrder is the collections to put first.
type CollectionOrder struct {
	Slugs []string `json:"slugs"`
}

func registerCollections(g rest.Group, service *schema.Service) {
	type (
		one     = rest.One[contracts.Collection]
		outcome = Outcome[contracts.Collection]
	)

	rest.Staff(g, rest.On("GET /api/schema/collections", "listCollections", "List the collections"),
		func(ctx context.Context, who contracts.Actor, in *View) (rest.All[contracts.Collection], error) {
			collections, err := service.Collections(ctx, who)
			collections = slices.Clone(collections)
			for i, c := range collections {
				collections[i] = in.of(c)
			}
			return rest.Items(collections, err)
		})
	rest.Staff(g, rest.On("POST /api/schema/collections", "createCollection", "Create a collection").Creates(),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[schema.NewCollection]) (one, error) {
			return rest.Item(service.CreateCollection(ctx, who, in.Body))
		})
	rest.Staff(g, rest.On("POST /api/schema/collections/reorder", "reorderCollections", "Put the named collections first"),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[CollectionOrder]) (rest.Done, error) {
			return rest.Finished(service.ReorderCollections(ctx, who, in.Body.Slugs))
		})
	rest.Staff(g, rest.On("GET /api/schema/collections/{collection}", "getCollection", "Get a collection"),
		func(ctx context.Context, who contracts.Actor, in *getCollectionInput) (one, error) {
			c, err := service.Collection(ctx, who, in.Collection)
			return rest.Item(in.of(c), err)
		})
	rest.Staff(g, rest.On("PUT /api/schema/collections/{collection}", "updateCollection", "Change or rename a collection"),
		func(ctx context.Context, who contracts.Actor, in *updateCollectionInput) (outcome, error) {
			return attempt(ctx, service, who, FieldPath{CollectionPath: in.CollectionPath}, in.Rehearsal, func(ctx context.Context) (outcome, error) {
				c, err := service.UpdateCollection(ctx, who, in.Collection, in.Body)
				return outcome{Item: new(View{}.of(c))}, err
			})
		})
	rest.Staff(g, rest.On("DELETE /api/schema/collections/{collection}", "deleteCollection", "Delete a collection"),
		func(ctx context.Context, who contracts.Actor, in *deleteCollectionInput) (outcome, error) {
			return attempt(ctx, service, who, FieldPath{CollectionPath: in.CollectionPath}, in.Rehearsal, func(ctx context.Context) (outcome, error) {
				return outcome{Success: true}, service.DeleteCollection(ctx, who, in.Collection, in.Force)
			})
		})
}
