package slugs_test

import (
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/slugs"
)

func TestDeriveKeepsLettersOfEveryScript(t *testing.T) {
	for title, want := range map[string]string{
		"Hello, World!":          "hello-world",
		"  --Cafe\u0301 à 東京  ":  "café-à-東京",
		"हिन्दी समाचार":          "हिन्दी-समाचार",
		"I ❤️ Go":                "i-go",
		"?!":                     "",
		strings.Repeat("é", 500): strings.Repeat("é", 80),
	} {
		if got := slugs.Derive(title); got != want {
			t.Errorf("Derive(%q) = %q, want %q", title, got, want)
		}
	}
}

func TestCheckRefusesWhatWouldBreakAPath(t *testing.T) {
	for _, slug := range []string{"", "..", "a b", "a/b", "a?", "a#", "50%", "a\n", "a\u202eb", strings.Repeat("a", 201)} {
		if slugs.Check(slug) == nil {
			t.Errorf("%q was accepted", slug)
		}
	}
	for _, slug := range []string{"v1.2_beta~", "東京", "About-Us"} {
		if err := slugs.Check(slug); err != nil {
			t.Errorf("%q: %v", slug, err)
		}
	}
}
