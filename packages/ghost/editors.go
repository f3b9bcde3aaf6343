package ghost

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
	"golang.org/x/net/html"
)

var tagName = regexp.MustCompile(`^[a-z][a-z0-9]*$`)

// element is a tag's name from a document, if it is one.
func element(name, otherwise string) string {
	if name = strings.ToLower(name); name == "aside" {
		return "blockquote"
	}
	return cmp.Or(tagName.FindString(name), otherwise)
}

// lexical writes a node of the editor that Ghost has had since 5.x.
func (w *writer) lexical(node gjson.Result, depth int) {
	name, attributes := "", []string(nil)
	switch kind := strings.TrimPrefix(node.Get("type").Str, "extended-"); {
	case kind == "text" || kind == "tk":
		w.formatted(node.Get("text").Str, node.Get("format").Int())
		return
	case kind == "linebreak":
		w.open("br")
		return
	case !node.Get("children").IsArray() || depth > maxDepth:
		w.card(kind, node)
		return
	case kind == "heading" || kind == "list":
		name = element(node.Get("tag").Str, "p")
	case kind == "link" || kind == "autolink" || kind == "at-link":
		name, attributes = "a", []string{"href", node.Get("url").Str}
	default:
		name = cmp.Or(map[string]string{"paragraph": "p", "quote": "blockquote", "aside": "blockquote", "listitem": "li"}[kind], "div")
	}
	w.open(name, attributes...)
	for _, child := range node.Get("children").Array() {
		w.lexical(child, depth+1)
	}
	w.WriteString("</" + name + ">")
}

// formatted writes text whose format has a bit for each mark.
func (w *writer) formatted(text string, format int64) {
	markup := html.EscapeString(text)
	for bit, name := range []string{"strong", "em", "s", "u", "code", "sub", "sup", "mark"} {
		if format&(1<<bit) != 0 {
			markup = "<" + name + ">" + markup + "</" + name + ">"
		}
	}
	w.WriteString(markup)
}

// The kinds of section, and of marker, in Mobiledoc 0.3.
const (
	textSection, imageSection, listSection, cardSection = 1, 2, 3, 10
	atomMarker                                          = 1
)

// mobiledoc writes a document of the editor that Ghost had from 1.0 to 5.x.
func (w *writer) mobiledoc(document gjson.Result) {
	cards, markups, atoms := document.Get("cards").Array(), document.Get("markups").Array(), document.Get("atoms").Array()
	for _, section := range document.Get("sections").Array() {
		if w.Len() > maxBodyBytes {
			return
		}
		switch name := element(section.Get("1").Str, "p"); section.Get("0").Int() {
		case textSection:
			w.markers(name, section.Get("2"), markups, atoms)
		case imageSection:
			w.open("img", "src", section.Get("1").Str)
		case listSection:
			w.open(name)
			for _, item := range section.Get("2").Array() {
				w.markers("li", item, markups, atoms)
			}
			w.WriteString("</" + name + ">")
		case cardSection:
			card := nth(cards, section.Get("1"))
			w.card(card.Get("0").Str, card.Get("1"))
		}
	}
}

// markers writes texts, each of which says which markups open before it and how many close after it.
func (w *writer) markers(name string, markers gjson.Result, markups, atoms []gjson.Result) {
	w.open(name)
	open := []string{name}
	for _, marker := range markers.Array() {
		for _, index := range marker.Get("1").Array() {
			if w.Len() > maxBodyBytes {
				return
			}
			markup := nth(markups, index)
			var attributes []string
			for _, part := range markup.Get("1").Array() {
				attributes = append(attributes, part.Str)
			}
			open = append(open, element(markup.Get("0").Str, "span"))
			w.open(open[len(open)-1], attributes...)
		}
		switch atom := nth(atoms, marker.Get("3")); {
		case marker.Get("0").Int() != atomMarker:
			w.WriteString(html.EscapeString(marker.Get("3").Str))
		case atom.Get("0").Str == "soft-return":
			w.open("br")
		case w.Len() <= maxBodyBytes:
			w.WriteString(html.EscapeString(atom.Get("1").Str))
		}
		for closing := marker.Get("2").Int(); closing > 0 && len(open) > 1; closing-- {
			w.WriteString("</" + open[len(open)-1] + ">")
			open = open[:len(open)-1]
		}
	}
	for _, name := range slices.Backward(open) {
		w.WriteString("</" + name + ">")
	}
}

func nth(items []gjson.Result, index gjson.Result) gjson.Result {
	if at := index.Int(); at >= 0 && at < int64(len(items)) {
		return items[at]
	}
	return gjson.Result{}
}
