package storages3

import (
	"context"
	"fmt"
	"io"
	"iter"
	"net/http"
	"strconv"
	"strings"

	"github.com/minio/minio-go/v7"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

// maxSinglePut is S3's limit. Under it an upload is one request, which buffers nothing.
const maxSinglePut = 5 << 30

type store struct {
	client         *minio.Client
	bucket, prefix string
}

func (s store) Upload(ctx context.Context, key string, body io.Reader, options storage.UploadOptions) error {
	if err := storage.CheckKey(key); err != nil {
		return err
	}
	put := minio.PutObjectOptions{ContentType: options.ContentType, DisableMultipart: options.Size <= maxSinglePut}
	_, err := s.client.PutObject(ctx, s.bucket, s.prefix+key, body, options.Size, put)
	return err
}

func (s store) Download(ctx context.Context, key string, part storage.Range) (io.ReadCloser, error) {
	if err := storage.CheckKey(key); err != nil {
		return nil, err
	}
	var get minio.GetObjectOptions
	if part.Length > 0 {
		get.Set("Range", fmt.Sprintf("bytes=%d-%d", part.Offset, part.Offset+part.Length-1))
	} else if part.Offset > 0 {
		get.Set("Range", fmt.Sprintf("bytes=%d-", part.Offset))
	}
	body, _, _, err := minio.Core{Client: s.client}.GetObject(ctx, s.bucket, s.prefix+key, get)
	if isMissing(err) {
		return nil, fmt.Errorf("%s: %w", key, storage.ErrNotFound)
	}
	return body, err
}

func (s store) Exists(ctx context.Context, key string) (storage.Object, bool, error) {
	if err := storage.CheckKey(key); err != nil {
		return storage.Object{}, false, err
	}
	info, err := s.client.StatObject(ctx, s.bucket, s.prefix+key, minio.StatObjectOptions{})
	if isMissing(err) {
		return storage.Object{}, false, nil
	}
	return storage.Object{Key: key, Size: info.Size, ModifiedAt: info.LastModified}, err == nil, err
}

func (s store) Delete(ctx context.Context, key string) error {
	if err := storage.CheckKey(key); err != nil {
		return err
	}
	if err := s.client.RemoveObject(ctx, s.bucket, s.prefix+key, minio.RemoveObjectOptions{}); !isMissing(err) {
		return err
	}
	return nil
}

func (s store) List(ctx context.Context, prefix string) iter.Seq2[storage.Object, error] {
	return func(yield func(storage.Object, error) bool) {
		for info := range s.client.ListObjectsIter(ctx, s.bucket, minio.ListObjectsOptions{Prefix: s.prefix + prefix, Recursive: true}) {
			object := storage.Object{Key: strings.TrimPrefix(info.Key, s.prefix), Size: info.Size, ModifiedAt: info.LastModified}
			// Consoles make empty objects that stand for folders.
			if (info.Err != nil || storage.CheckKey(object.Key) == nil) && !yield(object, info.Err) {
				return
			}
		}
	}
}

func (s store) SignedUploadURL(ctx context.Context, key string, options storage.SignOptions) (storage.SignedUpload, error) {
	if err := storage.CheckKey(key); err != nil {
		return storage.SignedUpload{}, err
	}
	promised := http.Header{"Content-Type": {options.ContentType}, "Content-Length": {strconv.FormatInt(options.Size, 10)}}
	address, err := s.client.PresignHeader(ctx, http.MethodPut, s.bucket, s.prefix+key, options.Lifetime, nil, promised)
	if err != nil {
		return storage.SignedUpload{}, err
	}
	// A client sets Content-Length by itself, and a browser may not be told to.
	return storage.SignedUpload{URL: address.String(), Method: http.MethodPut, Headers: map[string]string{"Content-Type": options.ContentType}}, nil
}

func (store) Close() error { return nil }

func isMissing(err error) bool { return minio.ToErrorResponse(err).Code == minio.NoSuchKey }
