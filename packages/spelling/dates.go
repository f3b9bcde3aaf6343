package spelling

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// Date is a text's readings. One that makes no sense is the zero time.
type Date struct {
	DayFirst, MonthFirst time.Time
	// Zoned is set when the text has a zone of its own.
	Zoned bool
}

var (
	clock   = regexp.MustCompile(`(?:^|[\s,t])(?:at )?(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?\s*([ap]\.?m\.?)?\s*(z|utc|gmt)?\s*(?:([+-])(\d\d):?(\d\d)?)?$`)
	part    = regexp.MustCompile(`(\d+)(?:st|nd|rd|th|er)?|\pL+`)
	compact = regexp.MustCompile(`^([12]\d{3})(\d\d)(\d\d)$`)
)

// ReadDate takes ISO 8601, numbers in any usual order, and months by name. A time with no zone is in local.
func ReadDate(text string, local *time.Location) (date Date) {
	text = strings.ToLower(strings.TrimSpace(signs.Replace(text)))
	var at timeOfDay
	if found := clock.FindStringSubmatch(text); found != nil {
		var valid bool
		if at, valid = readClock(found); !valid {
			return Date{}
		}
		text = strings.TrimSuffix(text, found[0])
	}
	if date.Zoned = at.zone != nil; !date.Zoned {
		at.zone = local
	}
	numbers, month, ok := split(compact.ReplaceAllString(text, "$1-$2-$3"))
	switch {
	case !ok:
	case month > 0 && len(numbers) == 2:
		if len(numbers[0]) == 4 {
			slices.Reverse(numbers)
		}
		date.DayFirst = at.on(numbers[1], strconv.Itoa(month), numbers[0])
		date.MonthFirst = date.DayFirst
	case month > 0 || len(numbers) != 3:
	case len(numbers[0]) == 4:
		date.DayFirst = at.on(numbers[0], numbers[1], numbers[2])
		date.MonthFirst = date.DayFirst
	default:
		date.DayFirst, date.MonthFirst = at.on(numbers[2], numbers[1], numbers[0]), at.on(numbers[2], numbers[0], numbers[1])
		// Those who write dots put the day first.
		if strings.Contains(text, ".") && !date.DayFirst.IsZero() {
			date.MonthFirst = date.DayFirst
		}
	}
	return date
}

type timeOfDay struct {
	hour, minute, second, nanosecond int
	zone                             *time.Location
}

func number(digits string) int {
	value, _ := strconv.Atoi(digits) // 0 when there are none
	return value
}

func readClock(found []string) (at timeOfDay, valid bool) {
	at = timeOfDay{hour: number(found[1]), minute: number(found[2]), second: number(found[3]), nanosecond: number((found[4] + "000000000")[:9])}
	valid = at.hour < 24 && at.minute < 60 && at.second < 60 && number(found[8]) < 24 && number(found[9]) < 60
	if half := found[5]; half != "" {
		valid = valid && at.hour <= 12
		if at.hour %= 12; half[0] == 'p' {
			at.hour += 12
		}
	}
	if found[6]+found[7] != "" {
		at.zone = time.FixedZone("", number(found[7]+"1")*(number(found[8])*3600+number(found[9])*60))
	}
	return at, valid
}

func (at timeOfDay) on(yearText, month, day string) time.Time {
	year := number(yearText)
	if len(yearText) == 2 {
		// As spreadsheets have it since 2019.
		if year += 1900; year < 1950 {
			year += 100
		}
	}
	instant := time.Date(year, time.Month(number(month)), number(day), at.hour, at.minute, at.second, at.nanosecond, at.zone)
	if len(yearText) != 2 && len(yearText) != 4 || year < 2 || instant.Day() != number(day) || int(instant.Month()) != number(month) {
		return time.Time{}
	}
	return instant
}

// split returns a date's numbers, and its month if that is a word.
func split(text string) (numbers []string, month int, ok bool) {
	for i, found := range part.FindAllStringSubmatch(text, 8) {
		switch word := found[0]; {
		case found[1] != "":
			numbers = append(numbers, found[1])
		case slices.Contains([]string{"de", "of", "年", "月", "日", "년", "월", "일"}, word), i == 0 && isWeekday(word):
		case month == 0 && monthOf(word) > 0:
			month = monthOf(word)
		default:
			return nil, 0, false
		}
	}
	return numbers, month, !strings.ContainsFunc(text, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(" ./,-", r)
	})
}

func abbreviates(word, names string) bool {
	return utf8.RuneCountInString(word) >= 3 && strings.Contains(" "+names, " "+word)
}

func isWeekday(word string) bool {
	return abbreviates(word, "monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag freitag samstag sonntag")
}

// monthOf knows English, German, French, Spanish, Italian and Dutch, whole or shortened.
func monthOf(word string) (month int) {
	for i, names := range []string{
		"january januar janvier enero gennaio januari", "february februar février febrero febbraio februari", "march märz mrz mars marzo maart mrt",
		"april avril abril aprile", "may mai mayo maggio mei", "june juni juin junio giugno", "july juli juillet julio luglio", "august août agosto augustus",
		"september septembre septiembre settembre", "october oktober octobre octubre ottobre", "november novembre noviembre", "december dezember décembre diciembre dicembre",
	} {
		if abbreviates(word, names) && month > 0 {
			return 0
		} else if abbreviates(word, names) {
			month = i + 1
		}
	}
	return month
}
