package filetype

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"math"
)

// stream remembers that it ran out, so that its readers need check only once a step.
type stream struct {
	*bufio.Reader
	ranOut bool
	field  [16]byte
}

func (f *file) stream() *stream {
	return &stream{Reader: bufio.NewReaderSize(io.NewSectionReader(f, 0, f.size), 32<<10)}
}

func (s *stream) take(n int) []byte {
	_, err := io.ReadFull(s, s.field[:n])
	s.ranOut = s.ranOut || err != nil
	return s.field[:n]
}

func (s *stream) skip(n int64) {
	_, err := s.Discard(int(min(max(n, 0), math.MaxInt32)))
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
			s.skip(4)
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
