package portabletext

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"
)

// Markdown writes an array of blocks in GitHub's flavour. What that has no sign for is in HTML, as safe as [HTML]'s.
func Markdown(blocks []byte) string {
	return markdownBlocks(readBlocks(gjson.ParseBytes(blocks)), "\n\n")
}

func markdownBlocks(nodes []node, separator string) string {
	parts := make([]string, len(nodes))
	for i, n := range nodes {
		parts[i] = n.markdownBlock()
	}
	return strings.Join(parts, separator)
}

var (
	backticks = regexp.MustCompile("`{3,}")
	// blockSign is what would make a line something other than a paragraph's.
	blockSign = regexp.MustCompile(`^(\d*)([#>+=:.)-])`)
)

func (n node) markdownBlock() string {
	switch n.tag {
	case "p", "figcaption":
		lines := strings.Split(strings.TrimSpace(markdownInlines(n.children)), "\n")
		for i, line := range lines {
			lines[i] = blockSign.ReplaceAllString(strings.TrimSpace(line), `$1\$2`)
		}
		// Not every parser sees a break after an escaped backslash.
		return strings.ReplaceAll(strings.Join(lines, "\\\n"), `\\\`+"\n", `\\<br>`+"\n")
	case "h1", "h2", "h3", "h4", "h5", "h6":
		text := oneLine(n.children)
		if rest, closes := strings.CutSuffix(text, "#"); closes {
			text = rest + `\#`
		}
		return strings.Repeat("#", int(n.tag[1]-'0')) + " " + text
	case "blockquote":
		return "> " + strings.ReplaceAll(markdownBlocks(n.children, "\n\n"), "\n", "\n> ")
	case "ul", "ol":
		return n.markdownList()
	case "figure":
		return markdownBlocks(append([]node{element("p", n.children[0])}, n.children[1:]...), "\n\n")
	case "pre":
		code, fence := n.children[0], "```"
		for _, inside := range backticks.FindAllString(code.children[0].text, -1) {
			fence = max(fence, inside+"`")
		}
		return fence + strings.TrimPrefix(code.get("class"), "language-") + "\n" + code.children[0].text + "\n" + fence
	case "hr":
		return "---"
	case "table":
		if n.isGrid() {
			return n.markdownTable()
		}
	}
	// After a blank line, the rest would be read as Markdown.
	var out strings.Builder
	n.writeHTML(&out)
	return strings.NewReplacer("\n", "&#10;", "\r", "&#13;").Replace(out.String())
}

func (n node) markdownList() string {
	items := make([]string, len(n.children))
	for i, item := range n.children {
		marker := "- "
		if n.tag == "ol" {
			marker = strconv.Itoa(i+1) + ". "
		}
		items[i] = marker + strings.ReplaceAll(markdownBlocks(item.children, "\n"), "\n", "\n"+strings.Repeat(" ", len(marker)))
	}
	return strings.Join(items, "\n")
}

// isGrid says whether a table is one that Markdown has: a row of headings, then even rows of plain cells.
func (n node) isGrid() bool {
	for i, row := range n.children {
		odd := func(cell node) bool { return len(cell.attributes) > 0 || (cell.tag == "th") != (i == 0) }
		if len(row.children) == 0 || len(row.children) != len(n.children[0].children) || slices.ContainsFunc(row.children, odd) {
			return false
		}
	}
	return true
}

func (n node) markdownTable() string {
	var lines []string
	for i, row := range n.children {
		cells := make([]string, len(row.children))
		for j, cell := range row.children {
			cells[j] = oneLine(cell.children)
		}
		if lines = append(lines, "| "+strings.Join(cells, " | ")+" |"); i == 0 {
			lines = append(lines, "|"+strings.Repeat(" --- |", len(cells)))
		}
	}
	return strings.Join(lines, "\n")
}

func oneLine(nodes []node) string {
	return strings.ReplaceAll(strings.TrimSpace(markdownInlines(nodes)), "\n", "<br>")
}
