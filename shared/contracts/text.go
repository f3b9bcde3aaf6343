package contracts

import (
	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Fold gives text one spelling whatever its letter case. It is done in Go, because
// the two databases fold differently.
func Fold(text string) string { return norm.NFC.String(cases.Fold().String(text)) }
