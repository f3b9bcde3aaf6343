// Package fulltext splits text of any script into tokens for a search index, reads
// what people type into a search box, and makes snippets.
//
// Words are folded to one case and lose their accents. Scripts that put no spaces
// between words are indexed as the three characters from each position, so that a
// query of one or two is a prefix, and a longer one is all of its threes.
package fulltext

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

const (
	gramLength    = 3
	maxTokenRunes = 40
	// Repeats past this add little to a rank, and PostgreSQL's vectors are limited to 1 MB.
	maxRepeats       = 8
	maxDocumentBytes = 400 << 10
	bytesPerToken    = 32
)

// run is a word, or a stretch of unspaced script, and where it is in its text.
type run struct {
	start, end int
	unspaced   bool
}

func isUnspaced(r rune) bool {
	return r > unicode.MaxLatin1 && (r == 'ー' || r == 'ｰ' ||
		unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar, unicode.Tibetan))
}

func isMark(r rune) bool { return unicode.IsMark(r) || r == 'ﾞ' || r == 'ﾟ' }

func runs(text string) iter.Seq[run] {
	return func(yield func(run) bool) {
		current := run{start: -1}
		for at, r := range text {
			if current.start >= 0 && isMark(r) {
				continue
			}
			inWord := unicode.IsLetter(r) || unicode.IsNumber(r)
			if current.start >= 0 && (!inWord || isUnspaced(r) != current.unspaced) {
				if current.end = at; !yield(current) {
					return
				}
				current.start = -1
			}
			if inWord && current.start < 0 {
				current = run{start: at, unspaced: isUnspaced(r)}
			}
		}
		if current.end = len(text); current.start >= 0 {
			yield(current)
		}
	}
}

// isAccent tells the marks that people leave out as they type from those that spell the word, as in Hindi or Japanese.
func isAccent(r rune) bool {
	return unicode.Is(unicode.Mn, r) && (r < 0x0700 || r >= 0xFE00 && r <= 0xFE0F)
}

var strokes = strings.NewReplacer("ø", "o", "ł", "l", "đ", "d", "ı", "i", "æ", "ae", "œ", "oe", "ـ", "")

// fold leaves letters, digits and marks alone, so that a token needs no quoting in any query language.
func fold(word string) string {
	if isASCII(word) {
		return strings.ToLower(word)
	}
	bare := strings.Map(func(r rune) rune {
		if isAccent(r) || !unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) {
			return -1
		}
		return r
	}, norm.NFKD.String(cases.Fold().String(norm.NFKC.String(word))))
	return norm.NFC.String(strokes.Replace(bare))
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}

func clip(word string) string {
	if utf8.RuneCountInString(word) > maxTokenRunes {
		return string([]rune(word)[:maxTokenRunes])
	}
	return word
}

// grams returns the characters from each position of folded text, three or as many as are left.
func grams(folded string) []string {
	letters := []rune(folded)
	all := make([]string, len(letters))
	for i := range letters {
		all[i] = string(letters[i:min(i+gramLength, len(letters))])
	}
	return all
}

// Tokens returns what to index of a text. Of one with more than about 10,000 different words, the rest are left out.
func Tokens(text string) (tokens []string) {
	seen, room := map[string]int{}, maxDocumentBytes
	add := func(token string) {
		if seen[token] == 0 {
			room -= len(token) + bytesPerToken
		}
		if seen[token]++; token != "" && seen[token] <= maxRepeats && room > 0 {
			tokens = append(tokens, token)
		}
	}
	for r := range runs(text) {
		word := fold(text[r.start:r.end])
		switch {
		case room <= 0:
			return tokens
		case r.unspaced:
			for _, gram := range grams(word) {
				add(gram)
			}
		default:
			word = clip(word)
			if add(word); stem(word) != word {
				add(stem(word))
			}
		}
	}
	return tokens
}
