package imaging

import (
	"errors"
	"fmt"
	"io"
)

// span is a part of a file.
type span struct{ start, size int64 }

func (s span) end() int64 { return s.start + s.size }

func (s span) after(n int64) span { return span{s.start + n, max(s.size-n, 0)} }

// source is a file being read. It keeps a failure of the disk apart from
// a fault in the image, which decoders report alike.
type source struct {
	file    io.ReaderAt
	size    int64
	failure error

	// Headers are read a few bytes at a time, so the last page is kept.
	page   []byte
	pageAt int64
}

func (s *source) ReadAt(p []byte, at int64) (int, error) {
	n, err := s.file.ReadAt(p, at)
	if err != nil && !errors.Is(err, io.EOF) {
		s.failure = fmt.Errorf("read the image: %w", err)
	}
	return n, err
}

// explain is deferred, to name the true cause of an error.
func (s *source) explain(err *error) {
	if s.failure != nil {
		*err = s.failure
	}
}

func (s *source) whole() span { return span{0, s.size} }

func (s *source) open(part span) *io.SectionReader {
	return io.NewSectionReader(s, part.start, part.size)
}

// field returns a few bytes, which are zeros past the end of the file. They last until the next call.
func (s *source) field(at int64, n int) []byte {
	if at < s.pageAt || at+int64(n) > s.pageAt+int64(len(s.page)) {
		if s.page == nil {
			s.page = make([]byte, 4096)
		}
		read, _ := s.open(s.whole()).ReadAt(s.page, at) // a failure is remembered
		clear(s.page[read:])
		s.pageAt = at
	}
	return s.page[at-s.pageAt:][:n]
}

func (s *source) has(at int64, text string) bool { return string(s.field(at, len(text))) == text }

// big reads an unsigned number whose first byte is its highest.
func (s *source) big(at int64, n int) (value int64) {
	for _, b := range s.field(at, n) {
		value = value<<8 | int64(b)
	}
	return value
}

// little reads an unsigned number whose first byte is its lowest.
func (s *source) little(at int64, n int) (value int64) {
	for i, b := range s.field(at, n) {
		value |= int64(b) << (8 * i)
	}
	return value
}
