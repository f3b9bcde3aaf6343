package money

import "testing"

func TestAmountsAreInStripesUnits(t *testing.T) {
	for _, c := range []struct {
		text, currency string
		amount         int64
	}{{"12.50", "usd", 1250}, {"0.05", "EUR", 5}, {"1250", "jpy", 1250}, {"1.250", "kwd", 1250}, {"5.00", "isk", 500}} {
		if got, err := Parse(c.text, c.currency); got != c.amount || err != nil || Decimal(c.amount, c.currency) != c.text {
			t.Errorf("%v is read as %d, %v, and written as %s", c, got, err, Decimal(c.amount, c.currency))
		}
	}
}

func TestNothingIsRoundedOrGuessed(t *testing.T) {
	for text, currency := range map[string]string{"1.005": "usd", "1.5": "jpy", "5.50": "isk", "1,250": "usd", "-1": "usd", "1e3": "usd", "": "usd", "99999999999999": "usd"} {
		if got, err := Parse(text, currency); err == nil {
			t.Errorf("%q %s is read as %d", text, currency, got)
		}
	}
}
