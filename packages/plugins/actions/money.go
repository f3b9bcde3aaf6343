package actions

import (
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/currency"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const maxAmount = 100_000_000

// money is hundredths of a currency's unit, whatever the currency.
type money int64

func (m money) units() float64 { return float64(m) / 100 }

// String is 25 or 25.50.
func (m money) String() string {
	return strings.TrimSuffix(fmt.Sprintf("%d.%02d", m/100, m%100), ".00")
}

// in writes it for people: $1,250.
func (m money) in(code string) string {
	unit, _ := currency.ParseISO(code) // a campaign's has been checked
	whole := int64(m / 100)
	return fmt.Sprint(currency.NarrowSymbol(unit)) + grouped(whole) + strings.TrimPrefix(m.String(), strconv.FormatInt(whole, 10))
}

func grouped(number int64) string {
	if number < 1000 {
		return strconv.FormatInt(number, 10)
	}
	return fmt.Sprintf("%s,%03d", grouped(number/1000), number%1000)
}

// parseMoney takes no comma, which is a thousand to some and a fraction to others.
func parseMoney(text, code string) (money, error) {
	whole, fraction, _ := strings.Cut(strings.TrimSpace(text), ".")
	if whole == "" || len(fraction) > 2 || strings.Trim(whole+fraction, "0123456789") != "" {
		return 0, plugin.Invalid("Choose an amount, or enter one in digits, such as 25 or 25.50.")
	}
	hundredths, err := strconv.ParseInt(whole+(fraction + "00")[:2], 10, 64)
	if err != nil || hundredths < 100 || hundredths > maxAmount*100 {
		return 0, plugin.Invalid("The amount must be from 1 to %s.", grouped(maxAmount))
	}
	unit, _ := currency.ParseISO(code) // as above
	decimals, _ := currency.Standard.Rounding(unit)
	return money(hundredths), ensure(decimals > 0 || hundredths%100 == 0, "An amount in %s must be a whole number.", code)
}

func checkCurrency(code string) error {
	unit, err := currency.ParseISO(code)
	return ensure(err == nil && unit.String() == code, "Currency must be a code in capitals, such as USD or EUR.")
}
