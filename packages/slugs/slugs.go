// Package slugs makes and checks URL path segments, in any script.
package slugs

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	// MaxLength is the longest slug, in characters.
	MaxLength = 200
	// A derived slug leaves room for a suffix and stays easy to read.
	maxDerivedLength = 80
)

// Derive turns a title into a slug: lower case, with hyphens for punctuation.
// It returns "" for a title with no letter or digit.
func Derive(title string) string {
	var slug []rune
	inWord := false
	for _, r := range Normalize(strings.ToLower(title)) {
		belongs := unicode.IsLetter(r) || unicode.IsNumber(r) || inWord && unicode.IsMark(r)
		if belongs && !inWord && len(slug) > 0 {
			slug = append(slug, '-')
		}
		if inWord = belongs; belongs {
			slug = append(slug, r)
		}
		if len(slug) >= maxDerivedLength {
			break
		}
	}
	return string(slug)
}

// Normalize gives one spelling to slugs that look alike, such as the two forms of "é".
func Normalize(slug string) string { return norm.NFC.String(slug) }

// Check says why slug cannot be one segment of a URL path.
func Check(slug string) error {
	if strings.Trim(slug, ".") == "" {
		return errors.New("must hold more than dots")
	}
	if utf8.RuneCountInString(slug) > MaxLength {
		return fmt.Errorf("must be at most %d characters long", MaxLength)
	}
	for _, r := range slug {
		if unicode.IsSpace(r) || unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || strings.ContainsRune(`/\?#%<>"`, r) {
			return fmt.Errorf("must not contain %q", r)
		}
	}
	return nil
}
