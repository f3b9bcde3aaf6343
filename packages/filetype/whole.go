package filetype

import (
	"errors"
	"fmt"
	"io"
)

// ErrTruncated is for a file that ends before its own structure says that it should.
var ErrTruncated = errors.New("the file is cut short")

// CheckWhole follows a file's structure to its end, in constant memory, and decodes nothing. Bytes after
// the end are allowed, since cameras add them. A format with no marked end, such as MP3, passes.
// It returns ErrTruncated or the reader's error.
func CheckWhole(r io.ReaderAt, size int64, t Type) error {
	f := &file{content: r, size: size}
	whole := true
	switch t.MIME {
	case "image/jpeg":
		whole = f.stream().jpeg()
	case "image/png":
		whole = f.stream().png()
	case "image/gif":
		whole = f.stream().gif()
	case "image/webp", "video/x-msvideo", "audio/qcelp":
		whole = f.riff()
	case "audio/wav":
		whole = f.wave()
	case "image/avif", "image/heic", "image/heif", "image/heic-sequence", "image/heif-sequence",
		"video/mp4", "video/quicktime", "video/x-m4v", "video/3gpp", "video/3gpp2", "audio/mp4", "audio/x-m4a":
		whole = f.boxes()
	case "application/pdf":
		whole = f.pdf()
	case svgMIME:
		whole = f.svg()
	}
	if f.failure == nil && !whole {
		return ErrTruncated
	}
	return f.failure
}

// file keeps a failure of the disk apart from an early end.
type file struct {
	content io.ReaderAt
	size    int64
	failure error

	// Headers are read a few bytes at a time, so the last page is kept.
	page   []byte
	pageAt int64
}

func (f *file) ReadAt(p []byte, at int64) (int, error) {
	n, err := f.content.ReadAt(p, at)
	if err != nil && !errors.Is(err, io.EOF) {
		f.failure = fmt.Errorf("read the file: %w", err)
	}
	return n, err
}

// header returns the 16 bytes at a place, which are zeros past the end.
func (f *file) header(at int64) [16]byte {
	if at < f.pageAt || at+16 > f.pageAt+int64(len(f.page)) {
		f.page, f.pageAt = append(f.page[:0], make([]byte, 4096)...), at
		_, _ = io.NewSectionReader(f, 0, f.size).ReadAt(f.page, at) // a failure is remembered
	}
	return [16]byte(f.page[at-f.pageAt:])
}

func (f *file) tail(most int64) []byte {
	end := make([]byte, max(min(f.size, most), 0))
	n, _ := f.ReadAt(end, f.size-int64(len(end))) // a failure is remembered
	return end[:n]
}
