package storage

import (
	"context"
	"fmt"
	"io"
)

// CheckedBody is for a driver's Upload. It ends in io.EOF only if body did so after size
// bytes (any number, if size is negative) and before ctx ended. Keep nothing until then.
func CheckedBody(ctx context.Context, body io.Reader, size int64) io.Reader {
	return &checkedBody{ctx: ctx, body: body, size: size}
}

type checkedBody struct {
	ctx        context.Context
	body       io.Reader
	size, seen int64
}

func (b *checkedBody) Read(p []byte) (int, error) {
	n, err := b.body.Read(p)
	b.seen += int64(n)
	switch {
	case err != nil && err != io.EOF:
		return n, err
	case b.ctx.Err() != nil:
		return n, b.ctx.Err()
	case b.size >= 0 && b.seen > b.size:
		return n, fmt.Errorf("the body is longer than the %d bytes declared", b.size)
	case err == io.EOF && b.seen < b.size:
		return n, fmt.Errorf("the body has %d of the %d bytes declared: %w", b.seen, b.size, io.ErrUnexpectedEOF)
	}
	return n, err
}
