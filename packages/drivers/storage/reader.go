package storage

import (
	"context"
	"errors"
	"io"
)

// NewReader reads an object of a known size from any position. It downloads nothing until it is read.
func NewReader(ctx context.Context, store Store, key string, size int64) io.ReadSeekCloser {
	return &reader{size: size, open: func(offset int64) (io.ReadCloser, error) { return store.Download(ctx, key, Range{Offset: offset}) }}
}

type reader struct {
	open           func(offset int64) (io.ReadCloser, error)
	body           io.ReadCloser
	size, position int64
}

func (r *reader) Read(p []byte) (n int, err error) {
	if r.position >= r.size {
		return 0, io.EOF
	}
	if r.body == nil {
		body, err := r.open(r.position)
		if err != nil {
			return 0, err
		}
		r.body = body
	}
	n, err = r.body.Read(p)
	r.position += int64(n)
	return n, err
}

func (r *reader) Seek(offset int64, whence int) (int64, error) {
	switch whence {
	case io.SeekCurrent:
		offset += r.position
	case io.SeekEnd:
		offset += r.size
	}
	if offset < 0 {
		return r.position, errors.New("seek before the start")
	}
	if offset == r.position {
		return offset, nil
	}
	r.position = offset
	return offset, r.Close()
}

func (r *reader) Close() error {
	body := r.body
	if r.body = nil; body == nil {
		return nil
	}
	return body.Close()
}
