package wxr

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// WordPress writes its export with echo, so it is often not XML. This scanner knows which elements
// have others in them, and reads any other as text up to its end tag, whatever is between.

const (
	// MaxRecordBytes bounds one item with its comments.
	MaxRecordBytes = 32 << 20
	maxTagBytes    = 16 << 10
	// elementCost counts an empty element against that bound.
	elementCost = 128
)

// Error is a fault of the file.
type Error struct {
	Line   int
	Reason string
	// CutShort is set when the file is sound as far as it goes, and TooLarge when it passes a limit.
	CutShort, TooLarge bool
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Reason) }

type scanner struct {
	in     *bufio.Reader
	line   int
	budget int
	buffer []byte
	// controls counts the control characters that were taken out.
	controls int
}

type tag struct {
	name, attributes string
	closes, empty    bool
}

func (s *scanner) fail(format string, args ...any) *Error {
	return &Error{Line: s.line + 1, Reason: fmt.Sprintf(format, args...)}
}

func (s *scanner) spend(size int) error {
	if s.budget -= size; s.budget >= 0 {
		return nil
	}
	fault := s.fail("an item, with its comments, must be at most %d MB", MaxRecordBytes>>20)
	fault.TooLarge = true
	return fault
}

// through appends to the buffer all that comes before end, and passes over end.
func (s *scanner) through(end string) error {
	for start := len(s.buffer); ; {
		part, err := s.in.ReadSlice(end[len(end)-1])
		s.line += bytes.Count(part, []byte("\n"))
		if err := s.spend(len(part)); err != nil {
			return err
		}
		s.buffer = append(s.buffer, part...)
		switch {
		case errors.Is(err, io.EOF):
			fault := s.fail("the file is cut short")
			fault.CutShort = true
			return fault
		case err != nil && !errors.Is(err, bufio.ErrBufferFull):
			return err
		case err == nil && bytes.HasSuffix(s.buffer[start:], []byte(end)):
			s.buffer = s.buffer[:len(s.buffer)-len(end)]
			return nil
		}
	}
}

func (s *scanner) before(text string) bool {
	ahead, _ := s.in.Peek(len(text)) // a failure shows on the next read
	return string(ahead) == text
}

// tag returns the next tag, past any text, comment or declaration.
func (s *scanner) tag() (tag, error) {
	for {
		s.buffer = s.buffer[:0]
		if err := s.through("<"); err != nil {
			return tag{}, err
		}
		end := ">"
		if s.buffer = s.buffer[:0]; s.before("!--") {
			end = "-->"
		} else if s.before("![CDATA[") {
			end = "]]>"
		}
		switch err := s.through(end); {
		case err != nil:
			return tag{}, err
		case end == ">" && bytes.Contains(s.buffer, []byte("!ENTITY")):
			return tag{}, s.fail("it declares entities, which no WordPress export does")
		case end == ">" && len(s.buffer) > maxTagBytes:
			return tag{}, s.fail("a tag must be at most %d KB", maxTagBytes>>10)
		case len(s.buffer) > 0 && s.buffer[0] != '!' && s.buffer[0] != '?':
			return parseTag(string(s.buffer)), nil
		}
	}
}

func parseTag(inside string) (t tag) {
	inside, t.closes = strings.CutPrefix(inside, "/")
	if t.name, t.empty = strings.CutSuffix(inside, "/"); strings.ContainsAny(t.name, " \t\r\n") {
		at := strings.IndexAny(t.name, " \t\r\n")
		t.name, t.attributes = t.name[:at], t.name[at:]
	}
	return t
}

var attribute = regexp.MustCompile(`([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')`)

func (t tag) attributeMap() map[string]string {
	values := map[string]string{}
	for _, match := range attribute.FindAllStringSubmatch(t.attributes, -1) {
		values[match[1]] = strings.Map(withoutControls, string(unescape([]byte(match[2]+match[3]))))
	}
	return values
}

// text reads the inside of an element that holds no others.
func (s *scanner) text(name string) (string, error) {
	s.buffer = s.buffer[:0]
	for hadSection := false; ; {
		start := len(s.buffer)
		if err := s.through("<"); err != nil {
			return "", err
		}
		s.buffer = append(s.buffer[:start], unescape(s.buffer[start:])...)
		switch {
		case s.before("![CDATA["):
			_, _ = s.in.Discard(len("![CDATA["))
			if err := s.through("]]>"); err != nil {
				return "", err
			}
			hadSection = true
		case s.beforeEndOf(name):
			text := bytes.TrimSpace(s.buffer)
			// Before 3.4 a section inside a post was not escaped, so the outer one's end is left over.
			if hadSection && len(bytes.TrimSpace(s.buffer[start:])) > 0 {
				text = bytes.TrimSuffix(text, []byte("]]>"))
			}
			clean := s.clean(string(text))
			return clean, s.through(">")
		case s.beforeEndOf("item"):
			return "", s.fail("<%.40s> is not closed", name)
		default:
			s.buffer = append(s.buffer, '<')
		}
	}
}

func (s *scanner) beforeEndOf(name string) bool {
	ahead, _ := s.in.Peek(len(name) + 2)
	return len(ahead) == len(name)+2 && ahead[0] == '/' && string(ahead[1:len(name)+1]) == name && bytes.IndexByte([]byte("> \t\r\n"), ahead[len(name)+1]) >= 0
}

func (s *scanner) clean(text string) string {
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	}
	for i := range len(text) {
		if text[i] < ' ' && text[i] != '\n' && text[i] != '\t' {
			s.controls++
			return strings.Map(withoutControls, text)
		}
	}
	return text
}

func withoutControls(r rune) rune {
	switch {
	case r == '\v' || r == '\f':
		return ' '
	case r < ' ' && r != '\n' && r != '\t':
		return -1
	}
	return r
}

var entity = regexp.MustCompile(`&(?:amp|lt|gt|quot|apos|#\d{1,7}|#[xX][\da-fA-F]{1,6});`)

// unescape leaves any other ampersand as it is.
func unescape(text []byte) []byte {
	if bytes.IndexByte(text, '&') < 0 {
		return text
	}
	return entity.ReplaceAllFunc(text, func(found []byte) []byte {
		name := strings.ToLower(string(found[1 : len(found)-1]))
		if at := strings.Index("amp  lt   gt   quot apos", name); at >= 0 {
			return []byte{`&<>"'`[at/5]}
		}
		digits, isHex := strings.CutPrefix(name[1:], "x")
		code, _ := strconv.ParseInt(digits, map[bool]int{false: 10, true: 16}[isHex], 32)
		return utf8.AppendRune(nil, rune(code))
	})
}
