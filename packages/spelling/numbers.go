// Package spelling reads numbers, dates and truth values as people write them. Where a text
// can mean two things it gives both, and the caller decides or asks.
package spelling

import (
	"regexp"
	"strings"
	"unicode"
)

// Number is a text's readings, as JSON numbers. One that makes no sense is empty.
type Number struct {
	// Point takes a point for the decimal mark, and Comma a comma.
	Point, Comma string
}

var (
	signs = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'")
	// Groups of two are Indian.
	withPoint = regexp.MustCompile(`^(\d*|[1-9]\d{0,2}(?:[, ']\d{2,3})*[, ']\d{3})(?:\.(\d*))?([eE][+-]?\d{1,3})?$`)
)

// ReadNumber takes digits in groups, a currency's sign, and an accountant's brackets.
func ReadNumber(text string) Number {
	trim := func(text string) string {
		return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Sc, r) })
	}
	text, sign := trim(signs.Replace(text)), ""
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		text, sign = text[1:len(text)-1], "-"
	} else if rest, negative := strings.CutPrefix(text, "-"); negative {
		text, sign = rest, "-"
	} else {
		text = strings.TrimPrefix(text, "+")
	}
	text = trim(text)
	return Number{canonical(sign, text), canonical(sign, strings.NewReplacer(",", ".", ".", ",").Replace(text))}
}

func canonical(sign, text string) string {
	parts := withPoint.FindStringSubmatch(text)
	if parts == nil || parts[1]+parts[2] == "" {
		return ""
	}
	number := strings.TrimLeft(strings.NewReplacer(",", "", " ", "", "'", "").Replace(parts[1]), "0")
	if number == "" {
		number = "0"
	}
	if parts[2] != "" {
		number += "." + parts[2]
	}
	return sign + number + parts[3]
}

// ReadTruth knows the words that spreadsheets write in the larger Western languages.
func ReadTruth(text string) (truth, known bool) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "t", "yes", "y", "1", "x", "on", "✓", "✔", "wahr", "ja", "vrai", "oui", "verdadero", "sí", "si", "vero", "waar", "verdadeiro", "sim":
		return true, true
	case "false", "f", "no", "n", "0", "off", "falsch", "nein", "faux", "non", "falso", "onwaar", "nee", "não":
		return false, true
	}
	return false, false
}
