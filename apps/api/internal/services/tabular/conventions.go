package tabular

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/sheets"
	"github.com/pilcrow-cms/pilcrow/packages/spelling"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// evidence is which of two ways of writing some cells have shown.
type evidence struct{ first, second bool }

func (e evidence) with(onlyFirst, onlySecond bool) evidence {
	return evidence{e.first || onlyFirst, e.second || onlySecond}
}

// conventions is how a file writes numbers and dates, as its unambiguous cells show. "" is the whole file.
type conventions struct {
	decimal, dateOrder string
	delimiter          rune
	zone               *time.Location
	// The first way is a decimal point, or the day before the month.
	numbers, dates map[string]evidence
}

func (v conventions) learn(column string, storage contracts.Storage, cell sheets.Cell) {
	if cell.Number != "" {
		return
	}
	for _, key := range []string{column, ""} {
		if storage == contracts.StoreNumber || storage == contracts.StoreInteger {
			number := spelling.ReadNumber(cell.Text)
			v.numbers[key] = v.numbers[key].with(number.Comma == "" && number.Point != "", number.Point == "" && number.Comma != "")
		} else if storage.IsDate() {
			date := spelling.ReadDate(cell.Text, v.zone)
			v.dates[key] = v.dates[key].with(date.MonthFirst.IsZero() && !date.DayFirst.IsZero(), date.DayFirst.IsZero() && !date.MonthFirst.IsZero())
		}
	}
}

// settled is what an option says, else what the column shows, else what the file does.
func settled(shown map[string]evidence, column string, chosen evidence) evidence {
	return cmp.Or(chosen, shown[column], shown[""])
}

func (v conventions) number(cell sheets.Cell, whole bool) (string, error) {
	doubted := cell.JSON == nil && v.numbers[cell.Column].second && sheets.Grouped.MatchString(cell.Number)
	if cell.Number != "" && !doubted {
		return cell.Number, nil
	}
	read := spelling.ReadNumber(cell.Text)
	way := settled(v.numbers, cell.Column, evidence{v.decimal == "point", v.decimal == "comma"})
	if hasComma := strings.Contains(cell.Text, ","); way == (evidence{}) && hasComma == (v.delimiter == ';') {
		// A file has semicolons because its decimal mark is the comma, and any other has points.
		way = evidence{!hasComma, hasComma}
	} else if way == (evidence{}) && whole {
		way = evidence{hasComma, !hasComma}
	}
	if doubted && v.decimal == "" {
		way = evidence{}
	}
	switch {
	case read.Point == "" && read.Comma == "":
		return "", fmt.Errorf("%q is not a number", contracts.Excerpt(cell.Text))
	case read.Point == read.Comma || read.Comma == "" || read.Point != "" && way == (evidence{first: true}):
		return read.Point, nil
	case read.Point == "" || way == (evidence{second: true}):
		return read.Comma, nil
	}
	return "", fmt.Errorf("%q is ambiguous: it may be %s or %s; set the decimal mark to point or comma", cell.Text, read.Point, read.Comma)
}

func (v conventions) instant(cell sheets.Cell) (time.Time, error) {
	if at := cell.Time; !at.IsZero() {
		return time.Date(at.Year(), at.Month(), at.Day(), at.Hour(), at.Minute(), at.Second(), 0, v.zone), nil
	}
	read := spelling.ReadDate(cell.Text, v.zone)
	way := settled(v.dates, cell.Column, evidence{v.dateOrder == "dmy", v.dateOrder == "mdy"})
	switch {
	case read.DayFirst.IsZero() && read.MonthFirst.IsZero():
		return time.Time{}, fmt.Errorf("%q is not a date; write it as 2030-03-01 or 2030-03-01 14:30", contracts.Excerpt(cell.Text))
	case read.DayFirst.Equal(read.MonthFirst) || read.MonthFirst.IsZero() || !read.DayFirst.IsZero() && way == (evidence{first: true}):
		return read.DayFirst, nil
	case read.DayFirst.IsZero() || way == (evidence{second: true}):
		return read.MonthFirst, nil
	}
	return time.Time{}, fmt.Errorf("%q is ambiguous: it may be %s or %s; set the date order to dmy or mdy", cell.Text, read.DayFirst.Format("2 January"), read.MonthFirst.Format("2 January"))
}
