package media

import (
	"context"
	"io"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// These check no permission: they are for archives, which copy a library's rows and its stored files apart.

// ReadObject streams a stored file.
func (s *Service) ReadObject(ctx context.Context, siteID, object string) (io.ReadCloser, error) {
	return s.Storage.Download(ctx, filePath(siteID, object), storage.Range{})
}

// WriteObject stores a file as it is.
func (s *Service) WriteObject(ctx context.Context, siteID string, body io.Reader, file contracts.MediaFile) error {
	return s.Storage.Upload(ctx, filePath(siteID, file.Object), body, storage.UploadOptions{Size: file.Size, ContentType: file.MimeType})
}

// DropObjects removes stored files that no item came to name.
func (s *Service) DropObjects(ctx context.Context, siteID string, objects []string) {
	for _, object := range objects {
		if err := s.Storage.Delete(ctx, filePath(siteID, object)); err != nil {
			s.Logger.Warn("cannot remove a file of an import that failed", "object", object, "error", err)
			return
		}
	}
}
