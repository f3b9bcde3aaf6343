package fulltext

import (
	"html"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"
)

// In characters.
const (
	snippetLead   = 40
	snippetLength = 180
)

// Snippet returns HTML: the text around the first hit, escaped, with each hit in <mark>. It is "" when there is none.
func (q Query) Snippet(text string) string {
	var out strings.Builder
	copied, end := -1, 0
	for hit := range q.hits(text) {
		if copied < 0 {
			copied = back(text, hit.start, snippetLead)
			if end = max(forward(text, copied, snippetLength), hit.end); copied > 0 {
				out.WriteString("…")
			}
		}
		if hit.end > end {
			break
		}
		out.WriteString(html.EscapeString(text[copied:hit.start]) + "<mark>" + html.EscapeString(text[hit.start:hit.end]) + "</mark>")
		copied = hit.end
	}
	if copied < 0 {
		return ""
	}
	if out.WriteString(html.EscapeString(text[copied:end])); end < len(text) {
		out.WriteString("…")
	}
	return strings.Join(strings.Fields(out.String()), " ")
}

func (q Query) hits(text string) iter.Seq[run] {
	stems := make([]string, len(q.phrases))
	for i, phrase := range q.phrases {
		stems[i] = stem(phrase)
	}
	return func(yield func(run) bool) {
		for r := range runs(text) {
			if r.unspaced {
				for at := r.start; at < r.end; {
					hit := q.phraseAt(text[:r.end], at)
					if hit.end > at && !yield(hit) {
						return
					}
					at = max(hit.end, forward(text, at, 1))
				}
				continue
			}
			word := fold(text[r.start:r.end])
			begins := func(phrase string) bool { return strings.HasPrefix(word, phrase) }
			// Stemming is slow, and never changes a word's first letter.
			sharesStem := func(root string) bool {
				return word != "" && word[0] == root[0] && (word == root || stem(word) == root)
			}
			if (slices.ContainsFunc(q.phrases, begins) || slices.ContainsFunc(stems, sharesStem)) && !yield(r) {
				return
			}
		}
	}
}

// phraseAt returns the phrase that begins at a place in unspaced text, or an empty run.
func (q Query) phraseAt(text string, at int) run {
	for _, phrase := range q.phrases {
		if strings.HasPrefix(text[at:], phrase) {
			return run{start: at, end: at + len(phrase)}
		}
	}
	return run{}
}

func forward(text string, at, characters int) int {
	for ; characters > 0 && at < len(text); characters-- {
		_, size := utf8.DecodeRuneInString(text[at:])
		at += size
	}
	return at
}

// back goes to the start of a word where it can.
func back(text string, from, characters int) int {
	at := from
	for ; characters > 0 && at > 0; characters-- {
		_, size := utf8.DecodeLastRuneInString(text[:at])
		at -= size
	}
	if space := strings.IndexAny(text[at:from], " \n"); at > 0 && space >= 0 {
		return at + space + 1
	}
	return at
}
