package lossless

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"
)

// meaning is the same for two blocks that differ only in their keys, in what is unset, and in how their text is cut into spans.
func meaning(value gjson.Result) string {
	var parts []string
	switch {
	case value.Type == gjson.String:
		return strconv.Quote(value.Str)
	case value.IsArray():
		for _, item := range value.Array() {
			parts = append(parts, meaning(item))
		}
		return "[" + strings.Join(parts, ",") + "]"
	case !value.IsObject():
		return value.Raw
	}
	for key, part := range value.ForEach {
		switch name := key.Str; {
		case name == "_key" || name == "markDefs" || isUnset(name, part):
		case part.IsArray() && (name == "children" || name == "content"):
			parts = append(parts, name+meaningOfSpans(part, value.Get("markDefs")))
		default:
			parts = append(parts, strconv.Quote(name)+meaning(part))
		}
	}
	slices.Sort(parts)
	return "{" + strings.Join(parts, ",") + "}"
}

func isUnset(name string, value gjson.Result) bool {
	switch name {
	case "style":
		return value.Str == "normal"
	case "level", "colspan", "rowspan":
		return value.Raw == "1"
	case "blank", "isHeader", "language", "alt":
		return value.Raw == "false" || value.Raw == "null" || value.Raw == `""`
	}
	return false
}

func meaningOfSpans(spans, definitions gjson.Result) string {
	defined := map[string]string{}
	for _, definition := range definitions.Array() {
		defined[definition.Get("_key").Str] = meaning(definition)
	}
	var out strings.Builder
	var last string
	for _, span := range spans.Array() {
		var look []string
		for key, part := range span.ForEach {
			if key.Str != "_key" && key.Str != "text" && key.Str != "marks" {
				look = append(look, key.Raw+meaning(part))
			}
		}
		for _, mark := range span.Get("marks").Array() {
			if definition, found := defined[mark.Str]; found {
				look = append(look, definition)
			} else {
				look = append(look, mark.Raw)
			}
		}
		slices.Sort(look)
		if joined := strconv.Quote(strings.Join(look, ",")); joined != last {
			last = joined
			out.WriteString(joined)
		}
		quoted := strconv.Quote(span.Get("text").String())
		out.WriteString(quoted[1 : len(quoted)-1])
	}
	return "[" + out.String() + "]"
}
