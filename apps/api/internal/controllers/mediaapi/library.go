// Package mediaapi serves the media library and its files.
package mediaapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const itemPath = "/api/media/{media}"

// ItemPath names an item.
type ItemPath struct {
	ID string `path:"media"`
}

// Paging is the parameters of a list.
type Paging struct {
	Cursor string           `query:"cursor"`
	Limit  rest.OptionalInt `query:"limit" doc:"1 to 100; 50 unless given."`
}

type listInput struct {
	MimeType     string           `query:"mimeType" doc:"Types, or prefixes such as image/, separated by commas."`
	FolderID     string           `query:"folderId" doc:"A folder's id, or unfiled."`
	Words        string           `query:"q" doc:"Looked for in the name, the alt text and the caption."`
	Page         rest.OptionalInt `query:"page" doc:"From 1, instead of a cursor."`
	IncludeUsage bool             `query:"includeUsage"`
	Paging
}

type getInput struct {
	ItemPath
	IncludeUsage bool `query:"includeUsage"`
}

type updateInput struct {
	ItemPath
	Body media.MediaPatch
}

type usageInput struct {
	ItemPath
	Paging
}

// MediaDeletion confirms that an item is gone.
type MediaDeletion struct {
	Deleted        bool `json:"deleted"`
	StorageDeleted bool `json:"storageDeleted" doc:"False while another item has the same bytes, or storage is down."`
}

// RepairScope says what to reindex.
type RepairScope struct {
	Collection string `json:"collection,omitempty" doc:"Without it, every collection."`
}

// Register adds the routes.
func Register(api *rest.API, service *media.Service) {
	g := api.Group("Media", "A site's images, audio, video and PDFs.")
	type one = rest.One[media.MediaItem]
	registerUploads(g, service)
	registerFolders(g, service)
	registerFiles(g, service)

	rest.Staff(g, rest.On("GET /api/media", "listMedia", "List the library, newest first"),
		func(ctx context.Context, who contracts.Actor, in *listInput) (media.MediaList, error) {
			return service.List(ctx, who, media.Filter{
				MimeTypes: in.MimeType, FolderID: in.FolderID, Words: in.Words, WithUsage: in.IncludeUsage,
				Cursor: in.Cursor, Limit: in.Limit.Ptr(), Page: in.Page.Ptr(),
			})
		})
	rest.Staff(g, rest.On("GET "+itemPath, "getMedia", "Get an item"),
		func(ctx context.Context, who contracts.Actor, in *getInput) (one, error) {
			return rest.Item(service.Get(ctx, who, in.ID, in.IncludeUsage))
		})
	rest.Staff(g, rest.On("PUT "+itemPath, "updateMedia", "Change an item's name, alt text, caption, folder or focal point"),
		func(ctx context.Context, who contracts.Actor, in *updateInput) (one, error) {
			return rest.Item(service.Update(ctx, who, in.ID, in.Body))
		})
	rest.Staff(g, rest.On("DELETE "+itemPath, "deleteMedia", "Delete an item and its file"),
		func(ctx context.Context, who contracts.Actor, in *ItemPath) (MediaDeletion, error) {
			gone, err := service.Delete(ctx, who, in.ID)
			return MediaDeletion{true, gone}, err
		})
	rest.Staff(g, rest.On("GET "+itemPath+"/usage", "getMediaUsage", "List the entries and settings that show a file"),
		func(ctx context.Context, who contracts.Actor, in *usageInput) (media.UsageReport, error) {
			return service.WhereUsed(ctx, who, in.ID, in.Cursor, in.Limit.Ptr())
		})
	rest.Staff(g, rest.On("POST /api/admin/media-usage/repair", "repairMediaUsage", "Rebuild the record of where files are used"),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[*RepairScope]) (media.Repair, error) {
			return service.Reindex(ctx, who, rest.OrZero(in.Body).Collection)
		})
}
