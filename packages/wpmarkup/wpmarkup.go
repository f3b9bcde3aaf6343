// Package wpmarkup turns what WordPress stores of a post, with its blocks and shortcodes, into HTML for fromhtml.
package wpmarkup

import (
	"strings"

	"github.com/tidwall/gjson"
	"golang.org/x/net/html"

	"github.com/pilcrow-cms/pilcrow/packages/portabletext/fromhtml"
)

const (
	// Patterns may hold patterns, and galleries repeat a site's pictures, so what a post grows by is bounded.
	maxAddedBytes = 8 << 20
	maxNesting    = 5
)

// Picture is an attachment.
type Picture struct {
	URL, Alt, Caption string
}

// Site is what a post may draw on.
type Site struct {
	// Pictures returns the attachments with some ids or, with none, those of the post.
	Pictures func(ids []string) []Picture
	// Pattern returns the content of a synced pattern, which was once called a reusable block.
	Pattern func(id string) (string, bool)
	// Footnotes is the post's custom field of that name.
	Footnotes string
}

// Expanded is a post's HTML.
type Expanded struct {
	HTML string
	// Classic is set when line ends are part of the text.
	Classic bool
	// Shortcodes counts the unknown ones that stand within a line, and so stay text.
	Shortcodes int
}

type expander struct {
	Site
	out               strings.Builder
	shortcodes, added int
}

// Expand never fails: what it does not know stays as it is, in an HTML block.
func Expand(content string, site Site) Expanded {
	e := expander{Site: site}
	e.blocks(content, 0)
	return Expanded{e.out.String(), !strings.Contains(content, "<!-- wp:"), e.shortcodes}
}

func (e *expander) mayAdd(text string) bool {
	const leastCost = 100
	e.added += len(text) + leastCost
	return e.added <= maxAddedBytes
}

// delimiter is a comment that begins or ends a block.
type delimiter struct {
	name, attributes string
	start, end       int
	closes           bool
	// closer is the index of the delimiter that ends the block: its own if it is empty, and -1 if none does.
	closer int
}

func delimiters(content string) (all []delimiter) {
	var open []int
	for at := 0; ; {
		start := strings.Index(content[at:], "<!--")
		if start < 0 {
			return all
		}
		inside, _, ended := strings.Cut(content[at+start+len("<!--"):], "-->")
		if !ended {
			return all
		}
		d := delimiter{start: at + start, end: at + start + len("<!---->") + len(inside), closer: -1}
		at = d.end
		inside, d.closes = strings.CutPrefix(strings.TrimSpace(inside), "/")
		inside, isBlock := strings.CutPrefix(inside, "wp:")
		if !isBlock {
			continue
		}
		inside, empty := strings.CutSuffix(inside, "/")
		d.name, d.attributes, _ = strings.Cut(inside, " ")
		switch d.name = strings.TrimPrefix(d.name, "core/"); {
		case empty:
			d.closer = len(all)
		case !d.closes:
			open = append(open, len(all))
		case len(open) > 0 && all[open[len(open)-1]].name == d.name:
			all[open[len(open)-1]].closer, open = len(all), open[:len(open)-1]
		}
		all = append(all, d)
	}
}

func (e *expander) blocks(content string, depth int) {
	all, written := delimiters(content), 0
	for i := 0; i < len(all); i++ {
		d := all[i]
		e.prose(content[written:d.start])
		if written = d.end; d.closer < 0 {
			continue
		}
		closer := all[d.closer]
		if e.block(d, content[d.start:closer.end], content[d.end:max(d.end, closer.start)], d.closer > i+1, depth) {
			i, written = d.closer, closer.end
		}
	}
	e.prose(content[written:])
}

// block writes a block that its own HTML does not tell all of, and reports whether it wrote the whole of it.
func (e *expander) block(d delimiter, whole, inside string, holdsBlocks bool, depth int) bool {
	said := func(name string) string { return gjson.Get(d.attributes, name).String() }
	verbatim := func(markup string) {
		e.out.WriteString(fromhtml.Verbatim(strings.TrimSpace(markup), qualified(d.name)))
	}
	switch name := d.name; {
	case name == "html":
		verbatim(inside)
	case name == "spacer":
	case (name == "embed" || strings.HasPrefix(name, "core-embed/")) && said("url") != "":
		e.out.WriteString(fromhtml.Embed(said("url")))
		if at := strings.Index(inside, "<figcaption"); at >= 0 {
			e.out.WriteString("<figure>" + inside[at:])
		}
	case name == "block":
		if pattern, known := e.Pattern(said("ref")); known && depth < maxNesting && e.mayAdd(pattern) {
			e.blocks(pattern, depth+1)
		} else {
			verbatim(whole)
		}
	case name == "footnotes" && gjson.Get(e.Footnotes, "0.content").Exists() && e.mayAdd(e.Footnotes):
		e.out.WriteString("<ol>")
		for _, note := range gjson.Get(e.Footnotes, "#.content").Array() {
			e.out.WriteString("<li>" + note.Str + "</li>")
		}
		e.out.WriteString("</ol>")
	case name == "cover":
		// One with a fixed background has its picture in a style alone.
		own, _, _ := strings.Cut(inside, "<!--")
		if address := said("url"); address != "" && !strings.Contains(own, "<img") && !strings.Contains(own, "<video") {
			e.out.WriteString(`<img src="` + html.EscapeString(address) + `">`)
		}
		return false
	case name == "more" || name == "nextpage":
		verbatim(inside)
	case isStatic(name) && inside != "", strings.Contains(name, "/") && holdsBlocks:
		return false
	default:
		verbatim(whole)
	}
	return true
}

func qualified(name string) string {
	if strings.Contains(name, "/") {
		return name
	}
	return "core/" + name
}

// isStatic reports whether a core block's HTML is all there is to it.
func isStatic(name string) bool {
	switch name {
	case "paragraph", "heading", "subhead", "list", "list-item", "quote", "pullquote", "code", "preformatted", "verse", "table", "separator", "details",
		"image", "gallery", "video", "audio", "file", "embed", "media-text", "cover-image", "group", "columns", "column", "text-columns", "buttons", "button", "freeform", "shortcode":
		return true
	}
	return false
}
