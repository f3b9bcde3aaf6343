package portabletext

import (
	"slices"
	"strings"

	"github.com/tidwall/gjson"
)

type mark struct{ tag, href string }

// run is text with the same marks throughout, or a line break.
type run struct {
	text  string
	marks []mark
}

const lineBreak = "\n"

func decorator(name string) string {
	switch name {
	case "strong", "em", "code":
		return name
	case "underline":
		return "u"
	case "strike-through":
		return "s"
	case "superscript":
		return "sup"
	case "subscript":
		return "sub"
	}
	return ""
}

// readSpans gives nothing for text that is blank. A mark that it does not know leaves its text plain.
func readSpans(spans, definitions gjson.Result) []node {
	links := map[string]string{}
	for _, definition := range definitions.Array() {
		if definition.Get("_type").Str == "link" {
			links[definition.Get("_key").Str] = safeAddress(definition.Get("href").Str)
		}
	}
	var runs []run
	for _, span := range spans.Array() {
		var marks []mark
		for _, name := range span.Get("marks").Array() {
			m := mark{tag: decorator(name.Str)}
			if href := links[name.Str]; href != "" {
				m = mark{"a", href}
			}
			if m.tag != "" && !slices.ContainsFunc(marks, func(other mark) bool { return other.tag == m.tag }) {
				marks = append(marks, m)
			}
		}
		runs = appendLines(runs, span.Get("text").Str, marks)
	}
	if !slices.ContainsFunc(runs, func(r run) bool { return strings.TrimSpace(r.text) != "" }) {
		return nil
	}
	return group(runs)
}

func appendLines(runs []run, text string, marks []mark) []run {
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	for i, line := range strings.Split(text, "\n") {
		if i > 0 {
			runs = append(runs, run{lineBreak, slices.DeleteFunc(slices.Clone(marks), isCode)})
		}
		if line != "" {
			runs = append(runs, run{line, slices.Clone(marks)})
		}
	}
	return runs
}

func isCode(m mark) bool { return m.tag == "code" }

// group nests runs with the longest mark outermost, so that a link stays one link.
func group(runs []run) (nodes []node) {
	for len(runs) > 0 {
		length := 1
		switch outer, reach := longest(runs); {
		case reach > 0:
			length = reach
			for i := range runs[:length] {
				runs[i].marks = slices.DeleteFunc(runs[i].marks, func(m mark) bool { return m == outer })
			}
			nodes = append(nodes, element(outer.tag, group(runs[:length])...).with("href", outer.href))
		case runs[0].text == lineBreak:
			nodes = append(nodes, element("br"))
		default:
			var text strings.Builder
			for length = 0; length < len(runs) && len(runs[length].marks) == 0 && runs[length].text != lineBreak; length++ {
				text.WriteString(runs[length].text)
			}
			nodes = append(nodes, node{text: text.String()})
		}
		runs = runs[length:]
	}
	return nodes
}

// longest finds the first run's mark that lasts longest. Code is innermost, since Markdown has no marks inside it.
func longest(runs []run) (best mark, reach int) {
	for _, m := range runs[0].marks {
		has := func(r run) bool { return slices.Contains(r.marks, m) && (!isCode(m) || len(r.marks) == 1) }
		length := 0
		for length < len(runs) && has(runs[length]) {
			length++
		}
		if length > reach {
			best, reach = m, length
		}
	}
	return best, reach
}
