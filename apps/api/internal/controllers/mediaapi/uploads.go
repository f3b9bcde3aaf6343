package mediaapi

import (
	"context"
	"net/http"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const bytesType = "application/octet-stream"

// Upload is 201 for new bytes, and 200 for those that the site had.
type Upload struct{ media.Added }

// HTTPStatus implements rest.StatusChooser.
func (u Upload) HTTPStatus() int {
	if u.Deduplicated {
		return http.StatusOK
	}
	return http.StatusCreated
}

// Arrival confirms that a file's bytes are stored.
type Arrival struct {
	Uploaded bool  `json:"uploaded"`
	Size     int64 `json:"size"`
}

type signedInput struct {
	ItemPath
	Signature string `query:"signature"`
}

func registerUploads(g rest.Group, service *media.Service) {
	rest.Staff(g, rest.On("POST /api/media", "uploadMedia", "Upload a file").Creates().TakesForm("file", "alt", "caption", "folderId"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (upload Upload, err error) {
			err = withForm(ctx, service, who, func(file *media.Received, labels media.Labels) (err error) {
				upload.Added, err = service.Add(ctx, who, file, labels)
				return err
			})
			return upload, err
		})
	rest.Staff(g, rest.On("PUT "+itemPath+"/replace", "replaceMedia", "Give an item another file of the same kind").TakesForm("file"),
		func(ctx context.Context, who contracts.Actor, in *ItemPath) (replaced rest.One[media.MediaItem], err error) {
			err = withForm(ctx, service, who, func(file *media.Received, _ media.Labels) (err error) {
				replaced.Item, err = service.Replace(ctx, who, in.ID, file)
				return err
			})
			return replaced, err
		})

	rest.Staff(g, rest.On("POST /api/uploads", "reserveUpload", "Announce a file, and learn where to send it"),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[media.Reservation]) (media.UploadTicket, error) {
			return service.Reserve(ctx, who, in.Body)
		})
	rest.Open(g, rest.On("PUT "+media.UploadsPath+"{media}", "sendSignedUpload", "Send an announced file to its signed address").Takes(bytesType).Unqueued(),
		func(ctx context.Context, in *signedInput) (Arrival, error) {
			size, err := service.SendSigned(ctx, in.ID, in.Signature, rest.CallOf(ctx).Stream().Body)
			return Arrival{true, size}, err
		})
	rest.Staff(g, rest.On("PUT "+itemPath+"/upload", "sendUpload", "Send an announced file through the server").Takes(bytesType),
		func(ctx context.Context, who contracts.Actor, in *ItemPath) (Arrival, error) {
			size, err := service.Send(ctx, who, in.ID, rest.CallOf(ctx).Stream().Body)
			return Arrival{true, size}, err
		})
	rest.Staff(g, rest.On("POST "+itemPath+"/confirm", "confirmUpload", "Have a sent file checked, and put in the library"),
		func(ctx context.Context, who contracts.Actor, in *ItemPath) (media.Added, error) {
			return service.Confirm(ctx, who, in.ID)
		})
}
