package filetype

import (
	"bytes"
	"encoding/xml"
	"io"
	"regexp"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const svgMIME = "image/svg+xml"

// isSVG reports whether the first element is svg, whatever prolog, comments and doctype come before it.
func isSVG(head []byte) bool {
	text, _, _ := transform.Bytes(unicode.BOMOverride(unicode.UTF8.NewDecoder()), head) // bad bytes are replaced
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	for {
		// The tag is matched as text, since its attributes may run past the head.
		rest := text[decoder.InputOffset():]
		if name := elementName(rest); len(name) > 0 {
			return string(name) == "svg"
		}
		token, err := decoder.RawToken()
		if words, ok := token.(xml.CharData); err != nil || ok && len(bytes.TrimSpace(words)) > 0 {
			return false
		}
	}
}

// elementName returns the name, without its prefix, of the tag that a text begins with.
func elementName(text []byte) []byte {
	end := bytes.IndexAny(text, " \t\r\n/>")
	if end < 2 || text[0] != '<' || text[1] == '?' || text[1] == '!' {
		return nil
	}
	name := text[1:end]
	return name[bytes.IndexByte(name, ':')+1:]
}

// svg wants the root's closing tag, or a root that closes itself.
func (f *file) svg() bool {
	end := bytes.ReplaceAll(f.tail(64<<10), []byte{0}, nil) // which makes ASCII of UTF-16
	return regexp.MustCompile(`</(\w+:)?svg\s*>|<(\w+:)?svg(\s[^<]*)?/>`).Match(end)
}
