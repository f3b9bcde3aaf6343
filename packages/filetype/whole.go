package filetype

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
)

// ErrTruncated is for a file that ends before its own structure says that it should.
var ErrTruncated = errors.New("the file is cut short")

// CheckWhole follows a file's structure to its end, and decodes nothing. Bytes after
// the end are allowed, since cameras add them. A format with no marked end, such as MP3, passes.
func CheckWhole(file io.ReaderAt, size int64, t Type) error {
	s := &stream{Reader: bufio.NewReader(io.NewSectionReader(file, 0, size))}
	whole := true
	switch t.MIME {
	case "image/jpeg":
		whole = s.jpeg()
	case "image/png":
		whole = s.png()
	case "image/gif":
		whole = s.gif()
	case "image/webp":
		whole = int64(binary.LittleEndian.Uint32(s.take(8)[4:]))+8 <= size
	case "image/avif", "image/heic", "image/heif", "video/mp4", "video/quicktime", "video/x-m4v", "audio/mp4", "audio/x-m4a":
		whole = s.boxes(size)
	case "application/pdf":
		whole = bytes.Contains(tail(file, size), []byte("%%EOF"))
	case "image/svg+xml":
		end := bytes.TrimSpace(tail(file, size))
		whole = bytes.Contains(end, []byte("</svg")) || bytes.HasSuffix(end, []byte("/>"))
	}
	if !whole {
		return ErrTruncated
	}
	return nil
}

func tail(file io.ReaderAt, size int64) []byte {
	end := make([]byte, min(size, 64<<10))
	n, _ := file.ReadAt(end, size-int64(len(end))) // what cannot be read holds no marker
	return end[:n]
}

// stream remembers that it ran out, so that its readers need check only once a step.
type stream struct {
	*bufio.Reader
	ranOut bool
	field  [16]byte
}

func (s *stream) take(n int) []byte {
	_, err := io.ReadFull(s, s.field[:n])
	s.ranOut = s.ranOut || err != nil
	return s.field[:n]
}

func (s *stream) skip(n int64) {
	_, err := s.Discard(int(max(n, 0)))
	s.ranOut = s.ranOut || err != nil
}

// jpeg skips segments by their lengths, since a thumbnail inside one has an end marker of its own.
func (s *stream) jpeg() bool {
	for !s.ranOut {
		if _, err := s.ReadSlice(0xff); err != nil {
			s.ranOut = !errors.Is(err, bufio.ErrBufferFull)
			continue
		}
		switch marker := s.take(1)[0]; {
		case s.ranOut:
		case marker == 0xd9:
			return true
		case marker == 0xff:
			_ = s.UnreadByte() // padding
		case marker >= 0xc0 && (marker < 0xd0 || marker > 0xd9):
			s.skip(int64(binary.BigEndian.Uint16(s.take(2))) - 2)
		}
	}
	return false
}

func (s *stream) png() bool {
	for s.skip(8); !s.ranOut; {
		header := s.take(8)
		if string(header[4:]) == "IEND" {
			return !s.ranOut
		}
		s.skip(int64(binary.BigEndian.Uint32(header)) + 4)
	}
	return false
}

func (s *stream) gif() bool {
	skipPalette := func(flags byte) {
		if flags&0x80 != 0 {
			s.skip(6 << (flags & 7))
		}
	}
	for skipPalette(s.take(13)[10]); !s.ranOut; {
		switch kind := s.take(1)[0]; {
		case s.ranOut:
		case kind == ';':
			return true
		case kind == ',':
			skipPalette(s.take(9)[8])
			fallthrough
		case kind == '!':
			for s.skip(1); !s.ranOut; {
				length := s.take(1)[0]
				if s.skip(int64(length)); length == 0 {
					break
				}
			}
		}
	}
	return false
}

// boxes walks an ISO media file until it has passed both the index and the data.
func (s *stream) boxes(left int64) bool {
	var indexed, filled bool
	for left >= 8 && !s.ranOut {
		header := s.take(8)
		length, name, read := int64(binary.BigEndian.Uint32(header)), string(header[4:]), int64(8)
		switch length {
		case 0:
			length = left
		case 1:
			length, read = int64(binary.BigEndian.Uint64(s.take(8))), 16
		}
		if length < read || length > left {
			return indexed && filled && name != "mdat" && name != "moof"
		}
		indexed, filled = indexed || name == "moov" || name == "meta", filled || name == "mdat"
		s.skip(length - read)
		left -= length
	}
	return indexed
}
