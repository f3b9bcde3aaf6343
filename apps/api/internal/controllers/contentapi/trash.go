package contentapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Deletion confirms which entry was deleted.
type Deletion struct {
	Deleted bool   `json:"deleted"`
	ID      string `json:"id"`
}

// Restoration is an entry back from the trash.
type Restoration struct {
	Restored bool `json:"restored"`
	content.EntryResult
}

func registerTrash(g rest.Group, service *content.Service) {
	rest.Staff(g, rest.On("DELETE "+entryPath, "trashEntry", "Move an entry to the trash"),
		func(ctx context.Context, who contracts.Actor, in *deleteInput) (Deletion, error) {
			id, err := service.Trash(ctx, who, in.Ref(), in.guard())
			return Deletion{true, id}, err
		})
	rest.Staff(g, rest.On("POST "+entryPath+"/restore", "restoreEntry", "Bring an entry back from the trash, unpublished"),
		func(ctx context.Context, who contracts.Actor, in *EntryPath) (Restoration, error) {
			result, err := service.Restore(ctx, who, in.Ref())
			return Restoration{true, result}, err
		})
	rest.Staff(g, rest.On("DELETE "+entryPath+"/permanent", "destroyEntry", "Delete an entry in the trash for good"),
		func(ctx context.Context, who contracts.Actor, in *EntryPath) (Deletion, error) {
			id, err := service.Destroy(ctx, who, in.Ref())
			return Deletion{true, id}, err
		})
}
