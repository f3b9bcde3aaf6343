package storages3

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"net/http"
	"strconv"
	"strings"

	"github.com/minio/minio-go/v7"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

type store struct {
	client         *minio.Core
	transport      *http.Transport
	bucket, prefix string
}

func (s store) Download(ctx context.Context, key string, part storage.Range) (io.ReadCloser, error) {
	if err := cmp.Or(storage.CheckKey(key), part.Check()); err != nil {
		return nil, err
	}
	var get minio.GetObjectOptions
	if part.Length > 0 && part.Length < math.MaxInt64-part.Offset {
		get.Set("Range", fmt.Sprintf("bytes=%d-%d", part.Offset, part.Offset+part.Length-1))
	} else if part.Offset > 0 {
		get.Set("Range", fmt.Sprintf("bytes=%d-", part.Offset))
	}
	body, _, _, err := s.client.GetObject(ctx, s.bucket, s.prefix+key, get)
	switch {
	case isMissing(err):
		return nil, fmt.Errorf("%s: %w", key, storage.ErrNotFound)
	case minio.ToErrorResponse(err).StatusCode == http.StatusRequestedRangeNotSatisfiable:
		return http.NoBody, nil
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
		if err := storage.CheckPrefix(prefix); err != nil {
			yield(storage.Object{}, err)
			return
		}
		for info := range s.client.ListObjectsIter(ctx, s.bucket, minio.ListObjectsOptions{Prefix: s.prefix + prefix, Recursive: true}) {
			if info.Err != nil {
				yield(storage.Object{}, info.Err)
				return
			}
			object := storage.Object{Key: strings.TrimPrefix(info.Key, s.prefix), Size: info.Size, ModifiedAt: info.LastModified}
			// Consoles make empty objects that stand for folders.
			if storage.CheckKey(object.Key) == nil && !yield(object, nil) {
				return
			}
		}
		// minio-go stops without a word when ctx ends, which would pass for a whole list.
		if err := ctx.Err(); err != nil {
			yield(storage.Object{}, err)
		}
	}
}

func (s store) SignedUploadURL(ctx context.Context, key string, options storage.SignOptions) (storage.SignedUpload, error) {
	if err := storage.CheckKey(key); err != nil {
		return storage.SignedUpload{}, err
	}
	if options.Size < 0 {
		return storage.SignedUpload{}, errors.New("a signed upload needs its size")
	}
	contentType := cmp.Or(options.ContentType, "application/octet-stream")
	promised := http.Header{"Content-Type": {contentType}, "Content-Length": {strconv.FormatInt(options.Size, 10)}}
	address, err := s.client.PresignHeader(ctx, http.MethodPut, s.bucket, s.prefix+key, options.Lifetime, nil, promised)
	if err != nil {
		return storage.SignedUpload{}, err
	}
	// A client sets Content-Length by itself, and a browser may not be told to.
	return storage.SignedUpload{URL: address.String(), Method: http.MethodPut, Headers: map[string]string{"Content-Type": contentType}}, nil
}

func (s store) Close() error {
	s.transport.CloseIdleConnections()
	return nil
}

func isMissing(err error) bool { return minio.ToErrorResponse(err).Code == minio.NoSuchKey }
