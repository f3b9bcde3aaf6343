package fieldtypes

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Convert turns a value of one field into a value of another, where nothing of it is lost.
// It returns nil for a blank that the other type has no use for.
func Convert(from, to contracts.FieldOptions, raw json.RawMessage) (converted json.RawMessage, ok bool) {
	if blank := IsBlank(raw) && !IsPlainText(to.Type) || string(raw) == "[]" && from.Type != "json"; blank && !to.NeedsValue() {
		return nil, true
	}
	for _, reading := range readings(from.Type, to.Type, gjson.ParseBytes(raw)) {
		var issues contracts.Issues
		if converted = Parse(to, "", json.RawMessage(reading), &issues); len(issues) == 0 && converted != nil {
			return converted, true
		}
	}
	return nil, false
}

// readings lists the ways in which a value may be meant, the plainest first.
func readings(from, to string, value gjson.Result) []string {
	quote := func(text string) string { return string(contracts.JSONString(text)) }
	switch {
	case from == "portableText" && IsPlainText(to):
		if text, plain := plainText(value); plain {
			return []string{quote(text)}
		}
		return nil
	case value.Type == gjson.String && to == "portableText":
		return []string{paragraphs(value.Str)}
	case (to == "image" || to == "file") && from != "image" && from != "file" && value.Get("provider").Str != External:
		return nil // it would name a file, unchecked
	case value.Type == gjson.String:
		text := strings.TrimSpace(value.Str)
		all := []string{value.Raw, quote(text), "[" + value.Raw + "]", quote(strings.TrimSuffix(text, "T00:00:00.000Z"))}
		if _, err := time.Parse(time.DateOnly, text); err == nil {
			all = append(all, quote(text+"T00:00:00Z"))
		}
		if json.Valid([]byte(text)) && !strings.Contains(text, `\u0000`) {
			all = append(all, text)
		}
		return all
	case value.IsBool():
		return []string{value.Raw, quote(value.Raw), fmt.Sprint(value.Int())}
	case from == "multiSelect" && len(value.Array()) == 1:
		return []string{value.Raw, value.Array()[0].Raw}
	case value.Type == gjson.JSON && from != "json":
		return []string{value.Raw}
	default:
		return []string{value.Raw, quote(value.Raw)}
	}
}

const paragraph = `{"_type":"block","_key":"p%d","style":"normal","markDefs":[],"children":[{"_type":"span","_key":"s%[1]d","marks":[],"text":%s}]}`

func paragraphs(text string) string {
	blocks := strings.Split(strings.ReplaceAll(text, "\r\n", "\n"), "\n\n")
	for i, words := range blocks {
		blocks[i] = fmt.Sprintf(paragraph, i, contracts.JSONString(words))
	}
	return "[" + strings.Join(blocks, ",") + "]"
}

// plainText reverses paragraphs, and reports whether the text has no more to it than its words.
func plainText(blocks gjson.Result) (text string, plain bool) {
	var lines []string
	for _, block := range blocks.Array() {
		style := block.Get("style").Str
		marked := block.Get("children.#.marks|@flatten|0").Exists() || block.Get(`children.#(_type!="span")`).Exists()
		if block.Get("_type").Str != "block" || style != "" && style != "normal" || hasOtherKeys(block) || marked {
			return "", false
		}
		lines = appendBlockText(lines, block)
	}
	return strings.Join(lines, "\n\n"), true
}

func hasOtherKeys(block gjson.Result) bool {
	return slices.ContainsFunc(block.Get("[@keys,children.#.@keys]|@flatten:{\"deep\":true}").Array(), func(key gjson.Result) bool {
		return !slices.Contains([]string{"_type", "_key", "style", "markDefs", "children", "marks", "text"}, key.Str)
	})
}

// Fits reports whether a value is of a field's type, whatever the field's rules.
func Fits(f contracts.FieldOptions, raw json.RawMessage) bool {
	var issues contracts.Issues
	rules := f.Rules()
	loose := contracts.Validation{BlockTypes: rules.BlockTypes, AllowedTypes: rules.AllowedTypes, RetiredTypes: rules.RetiredTypes}
	parsed := Parse(contracts.FieldOptions{Type: f.Type, Validation: &loose}, "", raw, &issues)
	return len(issues) == 0 && (Of(f).Storage == contracts.StoreJSON || contracts.NoValue(raw) || string(parsed) == string(raw))
}
