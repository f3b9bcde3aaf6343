package mediaapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// FolderPath names a folder.
type FolderPath struct {
	ID string `path:"folder"`
}

// FolderName is unique in its site, in any letter case.
type FolderName struct {
	Name string `json:"name"`
}

type listFoldersInput struct {
	Words string `query:"q"`
}

type renameFolderInput struct {
	FolderPath
	Body FolderName
}

func registerFolders(g rest.Group, service *media.Service) {
	const folders = "/api/media/folders"
	type one = rest.One[contracts.MediaFolder]

	rest.Staff(g, rest.On("GET "+folders, "listFolders", "List the folders"),
		func(ctx context.Context, who contracts.Actor, in *listFoldersInput) (rest.All[contracts.MediaFolder], error) {
			return rest.Items(service.Folders(ctx, who, in.Words))
		})
	rest.Staff(g, rest.On("POST "+folders, "createFolder", "Create a folder").Creates(),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[FolderName]) (one, error) {
			return rest.Item(service.CreateFolder(ctx, who, in.Body.Name))
		})
	rest.Staff(g, rest.On("GET "+folders+"/{folder}", "getFolder", "Get a folder"),
		func(ctx context.Context, who contracts.Actor, in *FolderPath) (one, error) {
			return rest.Item(service.Folder(ctx, who, in.ID))
		})
	rest.Staff(g, rest.On("PUT "+folders+"/{folder}", "renameFolder", "Rename a folder"),
		func(ctx context.Context, who contracts.Actor, in *renameFolderInput) (one, error) {
			return rest.Item(service.RenameFolder(ctx, who, in.ID, in.Body.Name))
		})
	rest.Staff(g, rest.On("DELETE "+folders+"/{folder}", "deleteFolder", "Delete a folder; its files stay"),
		func(ctx context.Context, who contracts.Actor, in *FolderPath) (rest.Deleted, error) {
			return rest.Gone(service.DeleteFolder(ctx, who, in.ID))
		})
}
