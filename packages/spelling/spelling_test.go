package spelling_test

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/spelling"
)

func TestNumbers(t *testing.T) {
	for text, want := range map[string]string{
		"12": "12|12", "007": "7|7", "1.5": "1.5|", "1,5": "|1.5", ".5": "0.5|", "0,125": "|0.125", "1,234": "1234|1.234", "1.234": "1.234|1234",
		"1,234.50": "1234.50|", "1.234.567,8": "|1234567.8", "1\u202f234,5": "|1234.5", "1'234.5": "1234.5|", "1,23,456": "123456|",
		"−3": "-3|-3", "(4.00)": "-4.00|", "-$1.50": "-1.50|", "$-1.50": "-1.50|", "12,50 €": "|12.50", "1.5E+3": "1.5E+3|", "+1": "1|1",
		"": "|", "-": "|", "15%": "|", "1,2,3": "|", "12 34": "|", "N/A": "|", "NaN": "|",
	} {
		if got := spelling.ReadNumber(text); got.Point+"|"+got.Comma != want {
			t.Errorf("%q gave %+v, want %s", text, got, want)
		}
	}
}

func TestDates(t *testing.T) {
	local := time.FixedZone("", 3600)
	show := func(at time.Time) string {
		return map[bool]string{false: at.In(local).Format("2006-01-02 15:04")}[at.IsZero()]
	}
	for want, texts := range map[string]string{
		"2030-03-01 00:00|2030-03-01 00:00": "2030-03-01;2030/3/1;20300301;01.03.2030;1.3.30;1 Mar 2030;March 1st, 2030;01-Mar-30;Friday, 1 March 2030;1. März 2030;1 de marzo de 2030;2030年3月1日",
		"2030-03-01 14:30|2030-03-01 14:30": "2030-03-01 14:30;2030-03-01T13:30:00.000Z;2030-03-01T08:30:00-05:00;Mar 1, 2030, 2:30 PM;Fri, 01 Mar 2030 13:30:00 GMT;2030-03-01 13:30:00 +0000",
		"2030-03-01 00:00|2030-01-03 00:00": "01/03/2030;1-3-2030;1/3/30;1/3/2030 12:00 am",
		"2030-03-13 00:00|":                 "13/03/2030",
		"|2030-03-13 00:00":                 "3/13/2030",
		"|":                                 ";45352;2030-02-30;2030-03;soon;1/2/3;2030-03-01 25:00;1 jui 2030;2030-03-01 14:30 CET;1+2+2030",
	} {
		for text := range strings.SplitSeq(texts, ";") {
			if got := spelling.ReadDate(text, local); show(got.DayFirst)+"|"+show(got.MonthFirst) != want {
				t.Errorf("%q gave %+v, want %s", text, got, want)
			}
		}
	}
}

func FuzzAReadingIsAJSONNumberOrAStorableDate(f *testing.F) {
	f.Add("-1,234.5e3")
	f.Add("Mar 1, 2030, 2:30:15.5 PM +01:00")
	f.Fuzz(func(t *testing.T, text string) {
		number, date := spelling.ReadNumber(text), spelling.ReadDate(text, time.UTC)
		if number.Point != "" && !json.Valid([]byte(number.Point)) || number.Comma != "" && !json.Valid([]byte(number.Comma)) || date.DayFirst.Year() > 9999 {
			t.Fatalf("got %+v and %+v", number, date)
		}
	})
}
