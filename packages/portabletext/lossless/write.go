// Package lossless turns Portable Text into Markdown for editing, and back, and loses nothing on the way.
// A block that would not come back the same is written as its JSON in a comment, in the form that EmDash uses.
package lossless

import (
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/packages/portabletext"
)

const (
	fenceStart, fenceEnd = "<!--ec:block ", " -->"
	// In JSON, this can stand only in a string.
	commentEnd, escapedCommentEnd = "-->", `--\u003e`
)

// Markdown writes an array of blocks. It reports false for one that [Blocks] would not read back, which is one past its limits.
func Markdown(blocks []byte) (string, bool) {
	all := gjson.ParseBytes(blocks).Array()
	var parts []string
	for rest := all; len(rest) > 0; {
		end := 1
		for isListItem(rest[0]) && end < len(rest) && isListItem(rest[end]) {
			end++
		}
		parts, rest = appendRun(parts, rest[:end]), rest[end:]
	}
	text := strings.Join(parts, "\n\n")
	return text, readsAs(text, all)
}

func isListItem(block gjson.Result) bool { return block.Get("listItem").Str != "" }

// appendRun writes one block, or the items of a list. It halves a list until it has found the items that need a fence.
func appendRun(parts []string, run []gjson.Result) []string {
	raws := make([]string, len(run))
	for i, block := range run {
		raws[i] = block.Raw
	}
	if text := portabletext.Markdown([]byte("[" + strings.Join(raws, ",") + "]")); readsAs(text, run) {
		return append(parts, text)
	}
	if len(run) == 1 {
		return append(parts, fenceStart+strings.ReplaceAll(run[0].Get("@ugly").Raw, commentEnd, escapedCommentEnd)+fenceEnd)
	}
	cut := cutOf(run)
	return appendRun(appendRun(parts, run[:cut]), run[cut:])
}

// cutOf is near the middle and, if it can be, before an item of the first level, since a list cannot begin deeper.
func cutOf(run []gjson.Result) int {
	middle := len(run) / 2
	for distance := range middle + 1 {
		for _, at := range []int{middle - distance, middle + distance} {
			if at > 0 && at < len(run) && run[at].Get("level").Int() <= 1 {
				return at
			}
		}
	}
	return middle
}

func readsAs(text string, blocks []gjson.Result) bool {
	read, err := parse(text)
	return err == nil && slices.EqualFunc(read, blocks, func(a block, b gjson.Result) bool { return meaning(gjson.Parse(a.json)) == meaning(b) })
}
