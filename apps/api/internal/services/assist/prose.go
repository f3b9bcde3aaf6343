package assist

import (
	"encoding/json"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/packages/jsonedit"
	"github.com/pilcrow-cms/pilcrow/packages/passages"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// prose finds the words in an entry's values. It replaces strings and orders spans, and leaves every other byte as it is.
type prose struct {
	// edit is given each passage that has words, always in the same order, and returns its new pieces or nil.
	edit func(passages.Passage) []passages.Piece
	// longest is where a plain text is cut into several passages.
	longest int
}

func (p prose) field(f contracts.FieldOptions, value json.RawMessage) json.RawMessage {
	return fieldtypes.Walk(f, "", value, func(f contracts.FieldOptions, _ string, value json.RawMessage) json.RawMessage {
		switch rules := f.Rules(); {
		case f.Type == "portableText":
			return p.blocks(value)
		case f.Type == "image":
			return p.members(value, "alt", "caption")
		case f.Type != "string" && f.Type != "text", rules.Pattern != "": // a pattern makes it a code
			return value
		default:
			maxLength := 0
			contracts.Assign(&maxLength, rules.MaxLength)
			return p.text(value, maxLength)
		}
	})
}

func (p prose) text(value json.RawMessage, maxLength int) json.RawMessage {
	text := gjson.ParseBytes(value).Str
	if text == "" {
		return value
	}
	parts := cut(text, p.longest)
	for i, part := range parts {
		passage := passages.Plain(part)
		passage.MaxLength = maxLength * len(part) / len(text)
		if pieces := p.visit(passage); pieces != nil {
			parts[i] = passages.Join(pieces)
		}
	}
	return contracts.JSONString(strings.Join(parts, ""))
}

// cut parts a text after a line, a sentence or a word, whichever is the first to be found late enough.
func cut(text string, longest int) (parts []string) {
	for len(text) > longest {
		end := longest
		for !utf8.RuneStart(text[end]) {
			end--
		}
		for _, boundary := range []string{"\n", ". ", "。", " "} {
			if at := strings.LastIndex(text[:end], boundary); at > longest/2 {
				end = at + len(boundary)
				break
			}
		}
		parts, text = append(parts, text[:end]), text[end:]
	}
	return append(parts, text)
}

func (p prose) visit(passage passages.Passage) []passages.Piece {
	if !passage.HasWords() {
		return nil
	}
	return p.edit(passage)
}

type editor = func(json.RawMessage) json.RawMessage

func within(object json.RawMessage, edit editor, keys ...string) json.RawMessage {
	return jsonedit.Each(object, func(key string, value json.RawMessage) json.RawMessage {
		if slices.Contains(keys, key) {
			return edit(value)
		}
		return value
	})
}

func each(edit editor) editor {
	return func(list json.RawMessage) json.RawMessage {
		return jsonedit.Each(list, func(_ string, item json.RawMessage) json.RawMessage { return edit(item) })
	}
}

func (p prose) members(object json.RawMessage, keys ...string) json.RawMessage {
	return within(object, func(value json.RawMessage) json.RawMessage { return p.text(value, 0) }, keys...)
}

func (p prose) blocks(list json.RawMessage) json.RawMessage { return each(p.block)(list) }

// block leaves code, HTML and the types that only a site knows as they are.
func (p prose) block(block json.RawMessage) json.RawMessage {
	switch gjson.GetBytes(block, "_type").Str {
	case "block":
		return within(block, p.spans, "children")
	case "table":
		cell := func(cell json.RawMessage) json.RawMessage { return within(cell, p.spans, "content") }
		row := func(row json.RawMessage) json.RawMessage { return within(row, each(cell), "cells") }
		return within(block, each(row), "rows")
	case "image", "embed", "button", "file", "pullquote":
		return p.members(block, "alt", "caption", "text", "citation")
	case "gallery", "buttons", "columns", "column", "cover":
		return within(p.members(block, "caption"), p.blocks, "images", "buttons", "columns", "content")
	default:
		return block
	}
}

func (p prose) spans(list json.RawMessage) json.RawMessage {
	parsed := gjson.ParseBytes(list)
	if !parsed.IsArray() {
		return list
	}
	children := parsed.Array()
	passage := passages.Passage{Runs: contracts.Map(children, func(child gjson.Result) passages.Run {
		text, marks := child.Get("text").Str, contracts.Map(child.Get("marks").Array(), gjson.Result.String)
		if child.Get("_type").Str != "span" || text == "" {
			return passages.Run{Fixed: true}
		}
		return passages.Run{Text: text, Marked: len(marks) > 0, Fixed: slices.Contains(marks, "code")}
	})}
	pieces := p.visit(passage)
	if pieces == nil {
		return list
	}
	return json.RawMessage("[" + strings.Join(contracts.Map(pieces, func(piece passages.Piece) string {
		child := children[piece.Run].Raw
		if passage.Runs[piece.Run].Fixed {
			return child
		}
		return string(within(json.RawMessage(child), func(json.RawMessage) json.RawMessage { return contracts.JSONString(piece.Text) }, "text"))
	}), ",") + "]")
}

// collect returns the passages that walk comes by.
func (s *Service) collect(walk func(prose)) (all []passages.Passage) {
	walk(prose{longest: s.batchBytes(), edit: func(p passages.Passage) []passages.Piece {
		all = append(all, p)
		return nil
	}})
	return all
}
