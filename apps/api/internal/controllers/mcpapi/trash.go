package mcpapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type trashQuery struct {
	InCollection
	Paged
}

func addTrashTools(box toolbox, service *content.Service) {
	deleted := func(id string, err error) (any, error) { return object{"deleted": true, "id": id}, err }

	add(box, overwrites, "content_delete", "Move an entry to the trash, from where content_restore brings it back.",
		func(ctx context.Context, who contracts.Actor, in *looselyGuarded) (any, error) {
			return deleted(service.Trash(ctx, who, in.ref(), in.Guard))
		})
	add(box, reads, "content_list_trashed", "List a collection's trash, the last deleted first.",
		func(ctx context.Context, who contracts.Actor, in *trashQuery) (any, error) {
			return service.List(ctx, who, in.Collection, content.ListInput{InTrash: true, Cursor: in.Cursor, Limit: in.Limit})
		})
	add(box, adds, "content_restore", "Bring an entry back from the trash, unpublished.",
		func(ctx context.Context, who contracts.Actor, in *Entry) (any, error) {
			result, err := service.Restore(ctx, who, in.ref())
			return object{"restored": true, "item": result.Item, "_rev": result.Rev}, err
		})
	add(box, overwrites, "content_permanent_delete", "Delete an entry in the trash for good, with its history. This cannot be undone.",
		func(ctx context.Context, who contracts.Actor, in *Entry) (any, error) {
			return deleted(service.Destroy(ctx, who, in.ref()))
		})
}
