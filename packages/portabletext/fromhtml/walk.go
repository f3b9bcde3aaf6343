package fromhtml

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/pilcrow-cms/pilcrow/packages/portabletext"
)

func (c *converter) walk(n *html.Node, at place) {
	switch n.Type {
	case html.TextNode:
		c.text(n.Data, at)
	case html.ElementNode:
		c.element(n, at)
	case html.CommentNode:
		if remark := strings.TrimLeft(n.Data, " /"); remark != "" && !strings.HasPrefix(remark, "wp:") && !strings.HasPrefix(remark, "kg-") {
			c.Changes[Remark]++
		}
	}
}

func (c *converter) inside(n *html.Node, at place) {
	for child := range n.ChildNodes() {
		c.walk(child, at)
	}
}

func (c *converter) element(n *html.Node, at place) {
	if staysHTML(n.Data) || c.Keeps != nil && c.Keeps(classes(n)) {
		c.keepNode(n)
		return
	}
	if portabletext.IsHidden(n) {
		c.hidden = append(c.hidden, n)
		return
	}
	if c.noteTooltip(n); c.object(n, at) {
		return
	}
	if attribute(n, "style") != "" || slices.ContainsFunc(classes(n), isLayout) {
		c.Changes[Unstyled]++
	}
	switch name := n.Data; name {
	case "br":
		c.line.newline(true, at.format)
	case "a":
		// Only a style sets this one apart from the link before it.
		if slices.Contains(classes(n), "wp-block-file__button") {
			c.line.space(at.format)
		}
		at.href, at.blank = c.address(attribute(n, "href"), false).URL, attribute(n, "target") == "_blank"
		c.inside(n, at)
	case "q":
		c.line.word("“", at)
		c.inside(n, at)
		c.line.word("”", at)
	case "ul", "ol", "menu":
		if at.style, at.list, at.level, at.oneBlock = "", "bullet", at.level+1, true; name == "ol" {
			at.list = "number"
		}
		if cmp.Or(attribute(n, "start"), "1") != "1" {
			c.Changes[Unstyled]++
		}
		c.apart(n, at)
	case "li":
		at.list, at.level, at.oneBlock = cmp.Or(at.list, "bullet"), max(at.level, 1), true
		c.apart(n, at)
	case "h1", "h2", "h3", "h4", "h5", "h6", "blockquote":
		at.style = name
		c.paragraph(n, at)
	case "pre": // verse alone gets here
		at.verse = true
		c.paragraph(n, at)
	case "p", "div", "section", "article", "aside", "header", "footer", "main", "nav", "address", "center", "figcaption", "caption", "hgroup", "dt", "dd":
		c.paragraph(n, at)
	default:
		if mark := decorator(name); mark != "" {
			at.format = at.with(mark)
		} else if name != "span" && name != "picture" && name != "source" && name != "wbr" {
			c.Changes[Unstyled]++
		}
		c.inside(n, at)
	}
}

func (c *converter) paragraph(n *html.Node, at place) {
	c.boundary(at)
	c.inside(n, at)
	c.boundary(at)
}

func (c *converter) apart(n *html.Node, at place) {
	c.endLine()
	c.inside(n, at)
	c.endLine()
}

func decorator(element string) string {
	switch element {
	case "strong", "b":
		return "strong"
	case "em", "i", "cite", "dfn", "var":
		return "em"
	case "u", "ins":
		return "underline"
	case "s", "del", "strike":
		return "strike-through"
	case "code", "kbd", "samp", "tt":
		return "code"
	case "sup":
		return "superscript"
	case "sub":
		return "subscript"
	}
	return ""
}

func staysHTML(element string) bool {
	switch element {
	case "script", "style", "noscript", "template", "form", "fieldset", "input", "select", "textarea", "button", "dl", "details",
		"object", "embed", "svg", "math", "canvas", "map", "dialog", "link", "meter", "progress", "xmp", "noembed", "noframes", "plaintext":
		return true
	}
	return false
}

func isLayout(class string) bool {
	return strings.HasPrefix(class, "has-") || strings.HasPrefix(class, "is-style-") ||
		slices.Contains([]string{"wp-block-columns", "wp-block-gallery", "wp-block-cover", "wp-block-media-text", "wp-block-button", "gallery", "kg-gallery-card", "kg-callout-card", "kg-button-card"}, class)
}

func attribute(n *html.Node, name string) string {
	for _, a := range n.Attr {
		if a.Key == name {
			return strings.TrimSpace(a.Val)
		}
	}
	return ""
}

func classes(n *html.Node) []string { return strings.Fields(attribute(n, "class")) }

// find returns the first element under n that has one of some names.
func find(n *html.Node, names ...string) *html.Node {
	for under := range n.Descendants() {
		if under.Type == html.ElementNode && slices.Contains(names, under.Data) {
			return under
		}
	}
	return nil
}

func textOf(n *html.Node) string {
	var text strings.Builder
	for under := range n.Descendants() {
		if under.Type == html.TextNode {
			text.WriteString(under.Data)
		} else if under.Data == "br" {
			text.WriteByte('\n')
		}
	}
	return text.String()
}
