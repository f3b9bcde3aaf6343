package fromhtml

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/pilcrow-cms/pilcrow/packages/portabletext"
)

// keepHidden adds the hidden elements that were passed. It waits for the end of a paragraph or a list, so as to split none.
func (c *converter) keepHidden() {
	if len(c.line.pieces) > 0 {
		return
	}
	for _, n := range c.hidden {
		c.Changes[Hidden]++
		c.add(Block{Type: "htmlBlock", HTML: c.relocate(render(n))})
	}
	c.hidden = nil
}

func holdsHidden(n *html.Node) bool {
	for under := range n.Descendants() {
		if portabletext.IsHidden(under) {
			return true
		}
	}
	return portabletext.IsHidden(n)
}

// noteTooltip passes over a title that only repeats what is shown.
func (c *converter) noteTooltip(n *html.Node) {
	title := attribute(n, "title")
	if title == "" || title == attribute(n, "alt") || n.Data == "iframe" || n.Data == "video" || n.Data == "audio" {
		return
	}
	if only := n.FirstChild; only == nil || only != n.LastChild || strings.TrimSpace(only.Data) != title {
		c.Tooltips = append(c.Tooltips, title)
	}
}

var mayBeUnseen = regexp.MustCompile(`(?i)<[^<>]*\s(?:hidden|style|title)\b`)

// Unseen returns what Label and Text leave out of some markup: its tooltips, and whether it has hidden elements.
func Unseen(markup string) (tooltips []string, hides bool) {
	if !mayBeUnseen.MatchString(markup) {
		return nil, false
	}
	_, hides = shown(markup)
	return Convert(markup, Options{}).Tooltips, hides
}

// shown returns markup without its hidden elements, and whether it had any.
func shown(markup string) (string, bool) {
	if !mayBeUnseen.MatchString(markup) {
		return markup, false
	}
	nodes, _ := parse(markup) // none if it is nested too deeply
	if !slices.ContainsFunc(nodes, holdsHidden) {
		return markup, false
	}
	var rest strings.Builder
	for _, n := range portabletext.WithoutHidden(nodes) {
		rest.WriteString(render(n))
	}
	return rest.String(), true
}
