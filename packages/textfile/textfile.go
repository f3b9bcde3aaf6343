// Package textfile reads text as UTF-8, however it was saved.
package textfile

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// Western words have few accented letters in a row. Cyrillic, Greek and CJK ones have nothing else.
const longestWesternRun = 3

// Reader gives UTF-8 with no byte-order mark.
type Reader struct {
	io.Reader
	mender mender
}

// NewReader goes by a byte-order mark or the look of UTF-16, else by the encoding that is named.
// With none it reads UTF-8, and each byte that is not as Windows-1252: real files mix the two.
func NewReader(source io.Reader, named string) (*Reader, error) {
	buffered := bufio.NewReader(source)
	head, _ := buffered.Peek(512) // a failure shows again on reading
	known, markLength := marked(head)
	_, _ = buffered.Discard(markLength)
	if known == nil && markLength == 0 && named != "" {
		var err error
		if known, err = htmlindex.Get(named); err != nil {
			return nil, fmt.Errorf("%q is no known encoding; try one such as windows-1251 or shift_jis", named)
		}
	}
	r := new(Reader)
	if r.Reader = transform.NewReader(buffered, &r.mender); known != nil && known != unicode.UTF8 {
		r.Reader = transform.NewReader(buffered, known.NewDecoder())
	}
	return r, nil
}

// Guessed reports whether some of what was read was taken for Windows-1252.
func (r *Reader) Guessed() bool { return r.mender.longest > 0 }

// Doubtful reports whether that guess gave words that no Western language has.
func (r *Reader) Doubtful() bool { return r.mender.longest > longestWesternRun }

func marked(head []byte) (known encoding.Encoding, markLength int) {
	switch {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		return nil, 3
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case bytes.HasPrefix(head, []byte("\xff\xfe")):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case bytes.HasPrefix(head, []byte("\xfe\xff")):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch many := max(len(head)/6, 1); {
	case zeros[1] > many && zeros[0] < many/4+1:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 0
	case zeros[0] > many && zeros[1] < many/4+1:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 0
	}
	return nil, 0
}

// mender passes UTF-8 on, and counts the runs of other bytes.
type mender struct {
	transform.NopResetter
	run, longest int
}

func (m *mender) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if len(src) > 0 && len(src) <= len(dst) && utf8.Valid(src) {
		m.run = 0
		return copy(dst, src), len(src), nil
	}
	for read < len(src) {
		if !atEOF && !utf8.FullRune(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		if written+utf8.UTFMax > len(dst) {
			return written, read, transform.ErrShortDst
		}
		r, size := utf8.DecodeRune(src[read:])
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(src[read])
			m.run++
			m.longest = max(m.longest, m.run)
		} else {
			m.run = 0
		}
		written, read = written+utf8.EncodeRune(dst[written:], r), read+size
	}
	return written, read, nil
}
