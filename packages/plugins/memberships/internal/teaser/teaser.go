// Package teaser makes what a stranger gets of a restricted entry.
package teaser

import (
	"encoding/json"
	"slices"
	"strings"
	"unicode"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// maxWordLetters keeps a text that has no spaces from counting as one word.
const maxWordLetters = 20

// Recipe names the fields that stay. Every other one goes.
type Recipe struct {
	Whole []string
	// Bodies are cut to their opening, even those that are among Whole.
	Bodies []string
	Words  int
}

// Changes returns the values that replace an entry's.
func (r Recipe) Changes(data plugin.Data) plugin.Data {
	changes := plugin.Data{}
	for field, value := range data {
		switch {
		case slices.Contains(r.Bodies, field):
			changes = changes.With(field, r.cut(value))
		case !slices.Contains(r.Whole, field):
			changes[field] = json.RawMessage("null")
		}
	}
	return changes
}

type block struct {
	Type     string     `json:"_type"`
	Key      string     `json:"_key"`
	Style    string     `json:"style"`
	MarkDefs []struct{} `json:"markDefs"`
	Children []span     `json:"children"`
}

type span struct {
	Type  string   `json:"_type"`
	Key   string   `json:"_key"`
	Text  string   `json:"text"`
	Marks []string `json:"marks"`
}

// cut takes plain text or Portable Text, and is nil for anything else. It copies words alone, so no link or attachment comes along.
func (r Recipe) cut(body json.RawMessage) any {
	var plain string
	if json.Unmarshal(body, &plain) == nil {
		paragraphs := strings.Split(strings.ReplaceAll(strings.TrimSpace(plain), "\r", ""), "\n\n")
		if text := r.opening(paragraphs); text != "" {
			return text
		}
		return nil
	}
	text := r.opening(paragraphsOf(body))
	if text == "" {
		return nil
	}
	words := span{Type: "span", Key: "teaser-text", Text: text, Marks: []string{}}
	return []block{{Type: "block", Key: "teaser", Style: "normal", MarkDefs: []struct{}{}, Children: []span{words}}}
}

func paragraphsOf(body json.RawMessage) (paragraphs []string) {
	var all []json.RawMessage
	_ = json.Unmarshal(body, &all) // what is no list has no paragraphs
	for _, encoded := range all {
		var b block
		if json.Unmarshal(encoded, &b) != nil || b.Type != "block" || b.Style != "normal" && b.Style != "" {
			continue
		}
		var text strings.Builder
		for _, child := range b.Children {
			if child.Type == "span" {
				text.WriteString(child.Text)
			}
		}
		if paragraph := strings.TrimSpace(text.String()); paragraph != "" {
			paragraphs = append(paragraphs, paragraph)
		}
	}
	return paragraphs
}

// opening is the first paragraph, up to so many words and up to half of the whole text.
func (r Recipe) opening(paragraphs []string) string {
	if len(paragraphs) == 0 {
		return ""
	}
	first := []rune(paragraphs[0])
	room := min(len(first), len([]rune(strings.Join(paragraphs, "")))/2, r.Words*maxWordLetters)
	end := 0
	for at, words := 0, 0; at < room && words < r.Words; at++ {
		if !unicode.IsSpace(first[at]) && (at+1 == len(first) || unicode.IsSpace(first[at+1]) || isUnspaced(first[at])) {
			end, words = at+1, words+1
		}
	}
	if end == 0 || end == len(first) {
		return string(first[:end])
	}
	return string(first[:end]) + "…"
}

func isUnspaced(letter rune) bool {
	return unicode.In(letter, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar)
}
