package storages3

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/minio/minio-go/v7"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

const (
	// partSize is what an upload holds in memory. S3 takes no part under 5 MiB but the last.
	partSize     = 8 << 20
	maxParts     = 10_000
	abortTimeout = 30 * time.Second
)

// Upload cuts the parts itself. minio-go does not fail on a body's io.ErrUnexpectedEOF, and
// given a size it does not wait for the body's end. A part in memory can also be retried.
func (s store) Upload(ctx context.Context, key string, body io.Reader, options storage.UploadOptions) error {
	if err := cmp.Or(storage.CheckKey(key), ctx.Err()); err != nil {
		return err
	}
	parts := newParts(storage.CheckedBody(ctx, body, options.Size), options.Size)
	if err := parts.next(); err != nil {
		return err
	}
	name := s.prefix + key
	// Each part's own digest is signed, in place of the chunked signature that some providers lack.
	put := minio.PutObjectOptions{ContentType: options.ContentType, DisableContentSha256: true}
	if parts.size() < partSize {
		_, err := s.client.PutObject(ctx, s.bucket, name, parts.reader(), parts.size(), "", parts.digest(), put)
		return err
	}
	id, err := s.client.NewMultipartUpload(ctx, s.bucket, name, put)
	if err != nil {
		return err
	}
	if err := s.sendParts(ctx, name, id, parts); err != nil {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), abortTimeout)
		defer cancel()
		return errors.Join(err, s.client.AbortMultipartUpload(ctx, s.bucket, name, id))
	}
	return nil
}

func (s store) sendParts(ctx context.Context, name, id string, parts *parts) error {
	var sent []minio.CompletePart
	for number := 1; parts.size() > 0; number++ {
		if number > maxParts {
			return fmt.Errorf("the body is longer than %d GiB", maxParts*partSize>>30)
		}
		options := minio.PutObjectPartOptions{Sha256Hex: parts.digest(), DisableContentSha256: true}
		part, err := s.client.PutObjectPart(ctx, s.bucket, name, id, number, parts.reader(), parts.size(), options)
		if err != nil {
			return err
		}
		sent = append(sent, minio.CompletePart{PartNumber: number, ETag: part.ETag})
		if err := parts.next(); err != nil {
			return err
		}
	}
	_, err := s.client.CompleteMultipartUpload(ctx, s.bucket, name, id, sent, minio.PutObjectOptions{})
	return err
}

// parts holds one part of a body at a time. Only the last is shorter than partSize.
type parts struct {
	body    io.Reader
	current *bytes.Buffer
}

func newParts(body io.Reader, size int64) *parts {
	if size < 0 || size > partSize {
		size = partSize
	}
	// With MinRead to spare, the buffer never grows.
	return &parts{body, bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))}
}

func (p *parts) next() error {
	p.current.Reset()
	_, err := p.current.ReadFrom(io.LimitReader(p.body, partSize))
	return err
}

func (p *parts) size() int64       { return int64(p.current.Len()) }
func (p *parts) reader() io.Reader { return bytes.NewReader(p.current.Bytes()) }

func (p *parts) digest() string {
	sum := sha256.Sum256(p.current.Bytes())
	return hex.EncodeToString(sum[:])
}
