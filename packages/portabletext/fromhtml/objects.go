package fromhtml

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"github.com/pilcrow-cms/pilcrow/packages/portabletext"
)

// object reads an element that is no text, and reports whether it was one.
func (c *converter) object(n *html.Node, at place) bool {
	switch n.Data {
	case "img":
		c.image(n, at)
	case "figure":
		c.figure(n, at)
	case "table":
		c.table(n, at)
	case "iframe", "video", "audio":
		c.player(n)
	case "hr":
		c.rule(n)
	case "pre":
		if slices.Contains(classes(n), "wp-block-verse") {
			return false
		}
		c.code(n)
	default:
		return false
	}
	return true
}

func (c *converter) rule(n *html.Node) {
	if markup := attribute(n, verbatimMarker); markup != "" {
		c.keep(markup, attribute(n, originMarker))
	} else if address := c.address(attribute(n, embedMarker), false); address.URL != "" {
		c.add(Block{Type: "embed", URL: address.URL})
	} else if attribute(n, originMarker)+attribute(n, embedMarker) == "" {
		c.add(Block{Type: "break"})
	}
}

func (c *converter) image(n *html.Node, at place) {
	alt := attribute(n, "alt")
	if has := classes(n); alt != "" && (slices.Contains(has, "wp-smiley") || slices.Contains(has, "emoji")) {
		c.line.word(alt, at)
		return
	}
	// With lazy loading, src is a placeholder.
	asset := c.address(cmp.Or(attribute(n, "data-src"), attribute(n, "data-lazy-src"), attribute(n, "src")), true)
	if asset.URL == "" {
		c.text(alt, at)
		return
	}
	image := Block{Type: "image", Asset: &asset, Alt: alt, Link: at.href}
	if asset.Ref == "" {
		image.Width, image.Height = count(n, "width"), count(n, "height")
	}
	for holder, up := n, 0; holder != nil && up < 3; holder, up = holder.Parent, up+1 {
		for _, class := range classes(holder) {
			if side, _ := strings.CutPrefix(class, "align"); side != class && slices.Contains([]string{"left", "center", "right", "wide", "full"}, side) {
				image.Alignment = cmp.Or(image.Alignment, side)
			}
		}
	}
	c.add(image)
}

func count(n *html.Node, name string) int {
	number, _ := strconv.ParseUint(attribute(n, name), 10, 16) // 0 for a percentage
	return int(number)
}

// figure gives a lone image its caption. One with a link stays a paragraph, since a caption is plain text.
func (c *converter) figure(n *html.Node, at place) {
	c.endLine()
	if slices.ContainsFunc(classes(n), isLayout) {
		c.Changes[Unstyled]++
	}
	start := len(c.Blocks)
	for child := range n.ChildNodes() {
		if made := c.Blocks[start:]; child.Data == "figcaption" && len(made) == 1 && made[0].Type == "image" && made[0].Caption == "" && find(child, "a", "img", "hr") == nil && !holdsHidden(child) {
			for under := range child.Descendants() {
				c.noteTooltip(under)
			}
			made[0].Caption = strings.Join(strings.Fields(textOf(child)), " ")
		} else {
			c.walk(child, at)
		}
	}
	c.endLine()
}

func (c *converter) player(n *html.Node) {
	source := cmp.Or(attribute(n, "data-src"), attribute(n, "src"))
	if first := find(n, "source"); source == "" && first != nil {
		source = attribute(first, "src")
	}
	embed := Block{Type: "embed", URL: c.address(source, n.Data != "iframe").URL}
	if embed.URL == "" {
		c.keepNode(n)
		return
	}
	if embed.HTML = c.relocate(render(n)); n.Data != "iframe" {
		embed.Provider = n.Data
	}
	c.add(embed)
}

var language = regexp.MustCompile(`(?:\blanguage-|\blang[-:]|\bbrush:\s*)([\w+#.-]+)`)

func (c *converter) code(n *html.Node) {
	if find(n, "img", "hr", "a") != nil || holdsHidden(n) {
		c.keepNode(n)
		return
	}
	block, said := Block{Type: "code", Code: strings.Trim(textOf(n), "\n")}, attribute(n, "class")
	if inner := find(n, "code"); inner != nil {
		said += " " + attribute(inner, "class")
	}
	if found := language.FindStringSubmatch(said); found != nil {
		block.Language = found[1]
	}
	if strings.TrimSpace(block.Code) != "" {
		c.add(block)
	}
}

// table keeps as HTML one whose cells hold more than text.
func (c *converter) table(n *html.Node, at place) {
	for under := range n.Descendants() {
		if under.Type == html.ElementNode && (staysHTML(under.Data) || portabletext.IsHidden(under) || c.Keeps != nil && c.Keeps(classes(under)) ||
			slices.Contains([]string{"table", "img", "figure", "pre", "ul", "ol", "menu", "li", "hr", "iframe", "video", "audio"}, under.Data)) {
			c.keepNode(n)
			return
		}
	}
	c.endLine()
	table := Block{Type: "table"}
	for under := range n.Descendants() {
		if under.Type != html.ElementNode {
			continue
		}
		if under.Data == "caption" {
			c.apart(under, at)
		} else if under.Data == "tr" && find(under, "td", "th") != nil {
			table.Rows = append(table.Rows, c.row(under))
		}
	}
	if len(table.Rows) > 0 {
		table.HasHeaderRow = !slices.ContainsFunc(table.Rows[0].Cells, func(cell Block) bool { return !cell.IsHeader })
		c.add(table)
	}
}

func (c *converter) row(n *html.Node) Block {
	row := Block{Type: "tableRow", Key: c.key()}
	for child := range n.ChildNodes() {
		if child.Type != html.ElementNode {
			continue
		}
		cell := Block{Type: "tableCell", Key: c.key(), IsHeader: child.Data == "th"}
		if count(child, "colspan") > 1 {
			cell.Colspan = count(child, "colspan")
		}
		if count(child, "rowspan") > 1 {
			cell.Rowspan = count(child, "rowspan")
		}
		c.noteTooltip(child)
		c.inside(child, place{oneBlock: true})
		cell.Content, cell.MarkDefs = c.takeSpans()
		row.Cells = append(row.Cells, cell)
	}
	return row
}
