// Package money reads and writes amounts in the units of Stripe's API.
package money

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// decimals is Stripe's, which is not always ISO 4217's: ISK and UGX have none, but are sent in hundredths.
func decimals(currency string) int {
	switch strings.ToLower(currency) {
	case "bif", "clp", "djf", "gnf", "jpy", "kmf", "krw", "mga", "pyg", "rwf", "vnd", "vuv", "xaf", "xof", "xpf":
		return 0
	case "bhd", "jod", "kwd", "omr", "tnd":
		return 3
	default:
		return 2
	}
}

// Decimal writes 1250 US cents as 12.50, and 1250 yen as 1250.
func Decimal(amount int64, currency string) string {
	places := decimals(currency)
	digits := fmt.Sprintf("%0*d", places+1, amount)
	if places == 0 {
		return digits
	}
	return digits[:len(digits)-places] + "." + digits[len(digits)-places:]
}

// Format is Decimal with the currency's code.
func Format(amount int64, currency string) string {
	return Decimal(amount, currency) + " " + strings.ToUpper(currency)
}

// Parse is the reverse of Decimal. It never rounds.
func Parse(text, currency string) (int64, error) {
	places := decimals(currency)
	whole, fraction, _ := strings.Cut(strings.TrimSpace(text), ".")
	fraction = strings.TrimRight(fraction, "0")
	allowed := places
	if slices.Contains([]string{"isk", "ugx"}, strings.ToLower(currency)) {
		allowed = 0
	}
	if whole != "" && len(fraction) <= allowed {
		if amount, err := strconv.ParseUint(whole+fraction+strings.Repeat("0", places-len(fraction)), 10, 40); err == nil {
			return int64(amount), nil
		}
	}
	return 0, fmt.Errorf("must be like %s, with at most %d decimal places for %s", Decimal(1200, currency), allowed, strings.ToUpper(currency))
}
