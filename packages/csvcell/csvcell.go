// Package csvcell writes text into a CSV file so that a spreadsheet shows it, and does not run it.
package csvcell

import (
	"regexp"
	"strings"
)

// formula is how a text begins that a spreadsheet would run, after any apostrophes that guard it.
var formula = regexp.MustCompile(`^'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])`)

// Text is a cell as it stands between commas.
func Text(text string) string {
	if formula.MatchString(text) {
		text = "'" + text
	}
	if strings.ContainsAny(text, "\",;\t|\r\n\x1a\ufeff\u200b") || text != strings.TrimSpace(text) {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

// IsGuarded reports whether a cell that has been read begins with the apostrophe that Text adds.
func IsGuarded(text string) bool { return strings.HasPrefix(text, "'") && formula.MatchString(text) }
