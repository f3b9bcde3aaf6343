package mcpapi

import (
	"bytes"
	"context"
	"encoding/base64"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type mediaQuery struct {
	MimeType string `json:"mimeType,omitempty" doc:"Types, or prefixes such as image/, separated by commas."`
	Words    string `json:"q,omitempty" doc:"Looked for in the name, the alt text and the caption."`
	Paged
}

type upload struct {
	Filename    string `json:"filename"`
	Base64      string `json:"base64" doc:"The file's bytes: at most about 6 MB of them."`
	ContentType string `json:"contentType,omitempty" doc:"Such as image/png. It must agree with the bytes."`
	Alt         string `json:"alt,omitempty"`
	Caption     string `json:"caption,omitempty"`
	FolderID    string `json:"folderId,omitempty"`
}

type sentUpload struct {
	StorageKey string `json:"storageKey" doc:"From the reply of POST /api/uploads."`
}

type mediaPatch struct {
	ByID
	media.MediaPatch
	// EmDash's clients may send these. Pilcrow measures the file itself.
	Width  int `json:"width,omitempty" hidden:"true"`
	Height int `json:"height,omitempty" hidden:"true"`
}

type repairScope struct {
	Scope      string `json:"scope" enum:"collection,all"`
	Collection string `json:"collection,omitempty" doc:"With the scope collection."`
}

// bytes also reads base64 as programs write it: in lines, unpadded, or as a data URL.
func (u upload) bytes() ([]byte, error) {
	text := u.Base64
	if strings.HasPrefix(text, "data:") {
		_, text, _ = strings.Cut(text, ";base64,")
	}
	file, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(text, "=\r\n "))
	if err != nil {
		return nil, contracts.ValidationError.At("base64", contracts.IssueInvalidFormat, "must be base64")
	}
	return file, nil
}

func addMediaTools(box toolbox, service *media.Service) {
	add(box, reads, "media_list", "List the media library, newest first.",
		func(ctx context.Context, who contracts.Actor, in *mediaQuery) (any, error) {
			return service.List(ctx, who, media.Filter{MimeTypes: in.MimeType, Words: in.Words, Cursor: in.Cursor, Limit: in.Limit})
		})
	add(box, reads, "media_get", "Get an item of the media library.",
		func(ctx context.Context, who contracts.Actor, in *ByID) (any, error) {
			return rest.Item(service.Get(ctx, who, in.ID, false))
		})
	add(box, adds, "media_upload", `Put a file in the media library. An image or file field then takes {"id": its id}.`,
		func(ctx context.Context, who contracts.Actor, in *upload) (any, error) {
			body, err := in.bytes()
			if err != nil {
				return nil, err
			}
			file, err := service.Receive(ctx, who, media.Source{Filename: in.Filename, StatedType: in.ContentType, Body: bytes.NewReader(body)})
			if err != nil {
				return nil, err
			}
			defer file.Close()
			return service.Add(ctx, who, file, media.Labels{Alt: in.Alt, Caption: in.Caption, FolderID: in.FolderID})
		})
	add(box, adds, "media_create", "Put in the library a large file that was announced at POST /api/uploads, and sent to the address that gave.",
		func(ctx context.Context, who contracts.Actor, in *sentUpload) (any, error) {
			return service.ConfirmKey(ctx, who, in.StorageKey)
		})
	add(box, overwrites, "media_update", "Change an item's name, alt text, caption, folder or focal point.",
		func(ctx context.Context, who contracts.Actor, in *mediaPatch) (any, error) {
			return rest.Item(service.Update(ctx, who, in.ID, in.MediaPatch))
		})
	add(box, overwrites, "media_delete", "Delete an item and its file, even if entries show it. This cannot be undone.",
		func(ctx context.Context, who contracts.Actor, in *ByID) (any, error) {
			gone, err := service.Delete(ctx, who, in.ID)
			return object{"deleted": true, "storageDeleted": gone}, err
		})
	add(box, adds, "media_usage_repair", "Rebuild the record of where files are used.",
		func(ctx context.Context, who contracts.Actor, in *repairScope) (any, error) {
			if (in.Scope == "all") != (in.Collection == "") {
				return nil, contracts.Invalid("collection", "is needed with the scope collection, and only then")
			}
			return service.Reindex(ctx, who, in.Collection)
		})
}
