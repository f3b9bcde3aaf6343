// Package wxr streams a WordPress export, versions 1.0 to 1.2.
package wxr

import (
	"bufio"
	"cmp"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/textfile"
)

// An item holds comments, and those hold their meta.
const maxDepth = 3

// Blog is what the file says of the site.
type Blog struct {
	Title, Description, Language, URL, Version string
}

// Reader gives an export's records one by one.
type Reader struct {
	// Blog is filled in as its parts are passed.
	Blog Blog
	scanner
	source   *textfile.Reader
	prefixes map[string]string
	ended    bool
}

var declaration = regexp.MustCompile(`<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)`)

// NewReader reads in the encoding that is named, or else in the one that the file declares.
func NewReader(source io.Reader, encoding string) (*Reader, error) {
	buffered := bufio.NewReader(source)
	head, _ := buffered.Peek(1024) // a failure shows on reading
	// What claims to be Latin-1 or UTF-16 is as often UTF-8, and those need no telling.
	if found := declaration.FindSubmatch(head); found != nil && encoding == "" &&
		!slices.Contains([]string{"iso-8859-1", "windows-1252", "us-ascii", "utf-16", "utf-32"}, strings.ToLower(string(found[1]))) {
		encoding = string(found[1])
	}
	text, err := textfile.NewReader(buffered, encoding)
	if err != nil {
		return nil, &Error{Line: 1, Reason: err.Error()}
	}
	return &Reader{scanner: scanner{in: bufio.NewReaderSize(text, 64<<10)}, source: text, prefixes: map[string]string{}}, nil
}

// Mended returns how many texts lost control characters, and whether some bytes were read as Windows-1252.
func (r *Reader) Mended() (texts int, guessedEncoding bool) { return r.controls, r.source.Guessed() }

// Next returns an *Author, a *Term or an *Item, and io.EOF after the last.
func (r *Reader) Next() (any, error) {
	for {
		r.budget = MaxRecordBytes
		t, err := r.tag()
		if fault, ok := err.(*Error); ok && fault.CutShort && r.ended { //nolint:errorlint // the scanner wraps nothing
			return nil, io.EOF
		}
		if err != nil {
			return nil, err
		}
		// Exports are sometimes joined end to end, and PHP may print a warning around one.
		switch name := r.canonical(t); {
		case name == "channel":
			r.ended = t.closes || t.empty
		case t.closes || !isBlogPart(name) && !holdsOthers(name):
		default:
			e, err := r.element(t, 1)
			if record := r.record(e); err != nil || record != nil {
				return record, err
			}
		}
	}
}

// canonical gives a tag the prefix that WordPress gives it, whichever the file has bound.
func (r *Reader) canonical(t tag) string {
	if strings.Contains(t.attributes, "xmlns:") && len(r.prefixes) < 100 {
		for name, address := range t.attributeMap() {
			if prefix, binds := strings.CutPrefix(name, "xmlns:"); binds {
				r.prefixes[prefix] = cmp.Or(usualPrefix(address), prefix)
			}
		}
	}
	if prefix, local, has := strings.Cut(t.name, ":"); has && cmp.Or(r.prefixes[prefix], prefix) != prefix {
		return r.prefixes[prefix] + ":" + local
	}
	return t.name
}

func usualPrefix(namespace string) string {
	switch {
	case strings.Contains(namespace, "wordpress.org/export/") && strings.Contains(namespace, "/excerpt"):
		return "excerpt"
	case strings.Contains(namespace, "wordpress.org/export/"):
		return "wp"
	case strings.Contains(namespace, "purl.org/rss/1.0/modules/content"):
		return "content"
	case strings.Contains(namespace, "purl.org/dc/elements"):
		return "dc"
	}
	return ""
}

func isBlogPart(name string) bool {
	return slices.Contains([]string{"title", "description", "language", "link", "wp:base_blog_url", "wp:wxr_version"}, name)
}

func holdsOthers(name string) bool {
	return slices.Contains([]string{
		"item", "wp:postmeta", "wp:comment", "wp:commentmeta", "wp:author", "wp:wp_author", "wp:category", "wp:tag", "wp:term", "wp:termmeta", "image",
	}, name)
}

type element struct {
	tag
	text     string
	children []element
}

func (r *Reader) element(t tag, depth int) (e element, err error) {
	e.tag = t
	switch e.name = r.canonical(t); {
	case t.empty:
		return e, r.spend(elementCost)
	case !holdsOthers(e.name):
		e.text, err = r.text(t.name)
		return e, cmp.Or(err, r.spend(elementCost))
	case depth > maxDepth || depth > 1 && e.name == "item":
		return e, r.fail("<%s> is inside an element that is not closed", t.name)
	}
	for {
		next, err := r.tag()
		if err != nil || next.closes && next.name == t.name {
			return e, cmp.Or(err, r.spend(elementCost))
		}
		if next.closes {
			continue
		}
		child, err := r.element(next, depth+1)
		if err != nil {
			return e, err
		}
		e.children = append(e.children, child)
	}
}

// get returns the text of the first child with a name that has any.
func (e element) get(name string) string {
	for i := range e.children {
		if child := &e.children[i]; child.name == name && child.text != "" {
			return child.text
		}
	}
	return ""
}
