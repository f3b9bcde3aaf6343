package fulltext

import "strings"

// Word matches a token that begins with Prefix, or that is Stem where there is one.
type Word struct{ Prefix, Stem string }

// Query is what a text must hold: for each clause, one of its alternatives, whose words must all match.
type Query struct {
	Clauses [][][]Word
	// phrases is each run of the query, folded, for finding it in a text.
	phrases []string
}

// Parse reads a search box. Words must all match, OR offers a choice, and punctuation means nothing.
func Parse(typed string) (query Query) {
	offersChoice := false
	for part := range strings.FieldsSeq(typed) {
		if part == "OR" && len(query.Clauses) > 0 {
			offersChoice = true
			continue
		}
		var words []Word
		for r := range runs(part) {
			if folded := fold(part[r.start:r.end]); folded != "" {
				words, query.phrases = append(words, wordsOf(folded, r.unspaced)...), append(query.phrases, folded)
			}
		}
		switch last := len(query.Clauses) - 1; {
		case len(words) == 0:
		case offersChoice:
			query.Clauses[last], offersChoice = append(query.Clauses[last], words), false
		default:
			query.Clauses = append(query.Clauses, [][]Word{words})
		}
	}
	return query
}

func wordsOf(folded string, unspaced bool) (words []Word) {
	if !unspaced {
		word := Word{Prefix: clip(folded)}
		if root := stem(word.Prefix); root != word.Prefix {
			word.Stem = root
		}
		return []Word{word}
	}
	all := grams(folded)
	for _, gram := range all[:max(1, len(all)-gramLength+1)] {
		words = append(words, Word{Prefix: gram})
	}
	return words
}
