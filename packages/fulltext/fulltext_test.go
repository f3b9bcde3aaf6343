package fulltext_test

import (
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/pilcrow-cms/pilcrow/packages/fulltext"
)

func finds(typed, text string) bool {
	tokens, query := fulltext.Tokens(text), fulltext.Parse(typed)
	missing := func(word fulltext.Word) bool {
		return !slices.ContainsFunc(tokens, func(token string) bool { return strings.HasPrefix(token, word.Prefix) || token == word.Stem })
	}
	for _, clause := range query.Clauses {
		if !slices.ContainsFunc(clause, func(words []fulltext.Word) bool { return !slices.ContainsFunc(words, missing) }) {
			return false
		}
	}
	return len(query.Clauses) > 0
}

func TestWhatAQueryFinds(t *testing.T) {
	for _, c := range []struct{ text, found, missed string }{
		{"She runs to the Café, doesn't she?", `run|running|CAFE|caf|"runs" (café)|dog OR runs|doesn't`, `afe|runs dog|dog OR cat|"*-`},
		{"明日は東京で会議です", "東京|会議|す|京で会議|東京 会議", "京都|東京会議"},
		{"ｶﾞｲﾄﾞとiPhone15の本", "ガイド|iphone|本", "カイト"},
		{"서울에서 만나요", "서울|만나", "부산"},
		{"हिन्दी समाचार", "हिन्दी|समा", "हन्द"},
		{"كَتَبَ الولدُ", "كتب|الولد", "قرأ"},
		{"Łódź Straße ΟΔΌΣ", "lodz|strasse|οδος", "strase"},
		{"ฉันรักภาษาไทย", "ภาษา|ไทย", "จีน"},
	} {
		for want, queries := range map[bool]string{true: c.found, false: c.missed} {
			for typed := range strings.SplitSeq(queries, "|") {
				if finds(typed, c.text) != want {
					t.Errorf("%q in %q: want %v", typed, c.text, want)
				}
			}
		}
	}
}

func TestASnippetIsEscapedAndShowsTheHit(t *testing.T) {
	padding := strings.Repeat("word ", 60)
	for _, c := range [][3]string{
		{"running", "<b>He</b> runs & runs", "&lt;b&gt;He&lt;/b&gt; <mark>runs</mark> &amp; <mark>runs</mark>"},
		{"会議", "明日は東京で会議です", "明日は東京で<mark>会議</mark>です"},
		{"cafe", padding + "Café", "…" + padding[:35] + "<mark>Café</mark>"},
		{"absent", "Nothing here", ""},
	} {
		if got := fulltext.Parse(c[0]).Snippet(c[1]); got != c[2] {
			t.Errorf("%q: got %q, want %q", c[0], got, c[2])
		}
	}
}

func FuzzTokensNeedNoQuoting(f *testing.F) {
	for _, seed := range []string{`a'b"c\ ½ ㈱ ﷺ`, "ー\u0301ﾞ", "OR OR x", "ͺ ـ"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		fulltext.Parse(text).Snippet(text)
		for _, token := range fulltext.Tokens(text) {
			if token == "" || strings.ContainsFunc(token, func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) }) {
				t.Errorf("%q gave the token %q", text, token)
			}
		}
	})
}
