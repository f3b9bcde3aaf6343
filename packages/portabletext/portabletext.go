// Package portabletext writes Portable Text as HTML or Markdown that is safe to put in a page.
package portabletext

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/tidwall/gjson"
)

// Markdown indents each level, so its size would otherwise grow with the square of a list's length.
const maxListLevel = 20

// node is a part of a text, named as HTML would name it.
type node struct {
	// tag is an element, or plainText or rawHTML.
	tag        string
	text       string
	attributes []attribute
	children   []node
}

type attribute struct{ name, value string }

const (
	plainText = ""
	rawHTML   = "#raw"
)

func element(tag string, children ...node) node { return node{tag: tag, children: children} }

// with adds an attribute, unless it is empty.
func (n node) with(name, value string) node {
	if value != "" {
		n.attributes = append(n.attributes, attribute{name, value})
	}
	return n
}

func (n node) get(name string) string {
	for _, a := range n.attributes {
		if a.name == name {
			return a.value
		}
	}
	return ""
}

type listItem struct {
	list    string
	level   int64
	content node
}

func readBlocks(blocks gjson.Result) (nodes []node) {
	var items []listItem
	for _, block := range blocks.Array() {
		read := readBlock(block)
		if len(read) == 0 {
			continue
		}
		kind := block.Get("listItem").Str
		if kind == "" || block.Get("_type").Str != "block" {
			nodes, items = append(append(nodes, nest(items)...), read...), nil
			continue
		}
		item := listItem{"ul", min(max(block.Get("level").Int(), 1), maxListLevel), read[0]}
		if kind == "number" {
			item.list = "ol"
		}
		items = append(items, item)
	}
	return append(nodes, nest(items)...)
}

// nest puts under each item those that follow it at a deeper level.
func nest(items []listItem) (lists []node) {
	for len(items) > 0 {
		first, end := items[0], 1
		for end < len(items) && items[end].level > first.level {
			end++
		}
		if len(lists) == 0 || lists[len(lists)-1].tag != first.list {
			lists = append(lists, element(first.list))
		}
		list := &lists[len(lists)-1]
		list.children = append(list.children, element("li", append([]node{first.content}, nest(items[1:end])...)...))
		items = items[end:]
	}
	return lists
}

func readText(block gjson.Result) []node {
	inlines := readSpans(block.Get("children"), block.Get("markDefs"))
	if len(inlines) == 0 {
		return nil
	}
	switch style := block.Get("style").Str; style {
	case "h1", "h2", "h3", "h4", "h5", "h6":
		return []node{element(style, inlines...)}
	case "blockquote":
		return []node{element(style, element("p", inlines...))}
	}
	return []node{element("p", inlines...)}
}

var scheme = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9+.-]*:`)

// safeAddress returns an address that can run no script, or else "".
func safeAddress(candidates ...string) string {
	// Browsers pass over control characters, also inside a scheme.
	address := strings.TrimSpace(strings.Map(func(r rune) rune {
		if r < ' ' {
			return -1
		}
		return r
	}, cmp.Or(candidates...)))
	switch strings.ToLower(scheme.FindString(address)) {
	case "", "http:", "https:", "mailto:", "tel:":
		return address
	}
	return ""
}
