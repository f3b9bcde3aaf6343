package storage

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"sync"
	"syscall"
)

// NewReader reads an object of a known size from any position. It downloads nothing until it is read.
func NewReader(ctx context.Context, store Store, key string, size int64) io.ReadSeekCloser {
	ctx, cancel := context.WithCancel(ctx)
	return &reader{size: size, cancel: cancel, open: func(offset int64) (io.ReadCloser, error) {
		return store.Download(ctx, key, Range{Offset: offset})
	}}
}

type reader struct {
	size   int64
	cancel func()

	// For several ranges, http.ServeContent reads in a goroutine that may outlive it.
	mutex    sync.Mutex
	open     func(offset int64) (io.ReadCloser, error) // nil once closed
	body     io.ReadCloser
	position int64
	// lent is the body while the kernel may be moving it on from lentAt.
	lent   *os.File
	lentAt int64
}

func (r *reader) Read(p []byte) (int, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if err := r.catchUp(); err != nil {
		return 0, err
	}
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
	n, err := r.body.Read(p[:min(int64(len(p)), r.size-r.position)])
	if r.position += int64(n); err == io.EOF && r.position < r.size {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

func (r *reader) Seek(offset int64, whence int) (int64, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if err := r.catchUp(); err != nil {
		return 0, err
	}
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
	return offset, r.dropBody()
}

// SyscallConn lets net/http send a download that is a file with sendfile.
func (r *reader) SyscallConn() (conn syscall.RawConn, err error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	file, isFile := r.body.(*os.File)
	if !isFile || r.catchUp() != nil {
		return nil, errors.ErrUnsupported
	}
	if r.lentAt, err = file.Seek(0, io.SeekCurrent); err != nil {
		return nil, err
	}
	r.lent = file
	return file.SyscallConn()
}

// catchUp counts what was sent past Read, and fails once the reader is closed.
func (r *reader) catchUp() error {
	if r.open == nil {
		return fs.ErrClosed
	}
	if r.lent == nil {
		return nil
	}
	at, err := r.lent.Seek(0, io.SeekCurrent)
	if err == nil {
		r.position, r.lent = r.position+at-r.lentAt, nil
	}
	return err
}

func (r *reader) Close() error {
	r.cancel() // first, to free a Read that is waiting
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.open = nil
	return r.dropBody()
}

func (r *reader) dropBody() error {
	body := r.body
	if r.body = nil; body == nil {
		return nil
	}
	return body.Close()
}
