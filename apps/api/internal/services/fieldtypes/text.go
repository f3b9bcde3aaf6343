package fieldtypes

import (
	"encoding/json"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// SearchText returns the words of a value, a line for each part of it.
func SearchText(f contracts.FieldOptions, raw json.RawMessage) string {
	var lines []string
	Walk(f, "", raw, func(holder contracts.FieldOptions, _ string, raw json.RawMessage) json.RawMessage {
		switch value := gjson.ParseBytes(raw); holder.Type {
		case "portableText":
			for _, block := range value.Array() {
				lines = appendBlockText(lines, block)
			}
		case "image", "file":
			lines = append(lines, value.Get("alt").Str, value.Get("caption").Str)
		case "number", "integer":
			lines = append(lines, value.Raw)
		default:
			lines = appendStrings(lines, value)
		}
		return raw
	})
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

// appendBlockText joins a paragraph's spans, since a mark may begin in the middle of a word.
func appendBlockText(lines []string, block gjson.Result) []string {
	if block.Get("_type").Str != "block" {
		return appendStrings(lines, block)
	}
	var text strings.Builder
	for _, span := range block.Get("children").Array() {
		text.WriteString(span.Get("text").Str)
	}
	return append(lines, text.String())
}

// appendStrings takes every string in a value, but for those under keys that hold no prose.
func appendStrings(lines []string, value gjson.Result) []string {
	if !value.IsObject() && !value.IsArray() {
		return append(lines, value.Str)
	}
	value.ForEach(func(key, part gjson.Result) bool {
		switch name := key.Str; {
		case strings.HasPrefix(name, "_"), name == "asset", name == "markDefs", name == "marks", name == "style", name == "href", name == "url":
		default:
			lines = appendStrings(lines, part)
		}
		return true
	})
	return lines
}
