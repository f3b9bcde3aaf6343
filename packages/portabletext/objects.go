package portabletext

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"
)

var languageName = regexp.MustCompile(`^[\w+#.-]+$`)

func readBlock(block gjson.Result) []node {
	text := func(path string) string { return block.Get(path).Str }
	switch text("_type") {
	case "block":
		return readText(block)
	case "image":
		return readImage(block)
	case "code":
		code := element("code", node{text: text("code")})
		if language := languageName.FindString(text("language")); language != "" {
			code = code.with("class", "language-"+language)
		}
		return []node{element("pre", code)}
	case "table":
		return readTable(block)
	case "break":
		return []node{element("hr")}
	case "embed", "button", "file":
		return readLink(block)
	case "pullquote":
		return []node{element("blockquote", append(paragraph("p", text("text")), paragraph("p", text("citation"))...)...)}
	case "htmlBlock":
		return []node{element("div", node{tag: rawHTML, text: sanitize(text("html"))})}
	case "gallery":
		return readBlocks(block.Get("images"))
	case "buttons", "columns":
		return readBlocks(block.Get(text("_type")))
	case "column", "cover":
		return readBlocks(block.Get("content"))
	}
	// A site can find the place of a block that only it knows how to show.
	return []node{element("div").with("data-type", text("_type")).with("data-key", text("_key"))}
}

func paragraph(tag, text string) []node {
	if strings.TrimSpace(text) == "" {
		return nil
	}
	return []node{element(tag, group(appendLines(nil, text, nil))...)}
}

// readLink shows the text alone where the address is unsafe.
func readLink(block gjson.Result) []node {
	address := safeAddress(block.Get("url").Str)
	text := paragraph("p", cmp.Or(block.Get("text").Str, block.Get("filename").Str, address))
	if address == "" || text == nil {
		return text
	}
	return []node{element("p", element("a", text[0].children...).with("href", address)).with("data-type", block.Get("_type").Str)}
}

func readImage(block gjson.Result) []node {
	source := safeAddress(block.Get("asset.url").Str, block.Get("url").Str)
	if source == "" {
		return nil
	}
	// What the block does not say itself, its asset may.
	fact := func(name string) gjson.Result {
		if own := block.Get(name); own.Type != gjson.Null {
			return own
		}
		return block.Get("asset." + name)
	}
	image := node{tag: "img", attributes: []attribute{{"src", source}, {"alt", fact("alt").Str}}}
	image = image.with("width", countAbove(0, fact("width"))).with("height", countAbove(0, fact("height")))
	if link := safeAddress(block.Get("link").Str, block.Get("link.href").Str); link != "" {
		image = element("a", image).with("href", link)
	}
	return []node{element("figure", append([]node{image}, paragraph("figcaption", block.Get("caption").Str)...)...)}
}

func countAbove(usual int64, value gjson.Result) string {
	if value.Int() <= usual {
		return ""
	}
	return strconv.FormatInt(value.Int(), 10)
}

func readTable(block gjson.Result) []node {
	table, hasHeaderRow, shared := element("table"), block.Get("hasHeaderRow").Bool(), block.Get("markDefs")
	for i, row := range block.Get("rows").Array() {
		var cells []node
		for _, cell := range row.Get("cells").Array() {
			tag, definitions := "td", cell.Get("markDefs")
			if isHeader := cell.Get("isHeader"); isHeader.Bool() || !isHeader.Exists() && i == 0 && hasHeaderRow {
				tag = "th"
			}
			if !definitions.Exists() {
				definitions = shared
			}
			cells = append(cells, element(tag, readSpans(cell.Get("content"), definitions)...).
				with("colspan", countAbove(1, cell.Get("colspan"))).with("rowspan", countAbove(1, cell.Get("rowspan"))))
		}
		table.children = append(table.children, element("tr", cells...))
	}
	if len(table.children) == 0 {
		return nil
	}
	return []node{table}
}
