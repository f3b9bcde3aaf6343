package sheets

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// A workbook is read into memory.
const (
	MaxWorkbookBytes = 100 << 20
	maxUnpackedBytes = 1 << 30
	// lastSerial is the last day of 9999.
	lastSerial = 2958465
)

var plainNumber = regexp.MustCompile(`^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$`)

// Grouped matches what may be a text in thousands. A stream of a workbook does not tell that from a number.
var Grouped = regexp.MustCompile(`^-?[1-9]\d{0,2}\.\d{3}$`)

type workbook struct {
	*excelize.File
	from1904 bool
	links    map[position]string
}

func openXLSX(source io.Reader, options Options) (*Table, error) {
	packed, err := io.ReadAll(io.LimitReader(source, MaxWorkbookBytes+1))
	if err != nil {
		return nil, err
	}
	file, err := excelize.OpenReader(bytes.NewReader(packed), excelize.Options{UnzipSizeLimit: maxUnpackedBytes, UnzipXMLSizeLimit: 16 << 20, ShortDatePattern: "yyyy-mm-dd"})
	if err != nil && (len(packed) > MaxWorkbookBytes || strings.Contains(err.Error(), "unzip size")) {
		return nil, &Error{Reason: fmt.Sprintf("a workbook must be at most %d MB, and %d MB unpacked; save it as CSV", MaxWorkbookBytes>>20, maxUnpackedBytes>>20), TooLarge: true}
	} else if err != nil {
		return nil, damaged(err)
	}
	properties, _ := file.GetWorkbookProps() // a workbook need have none
	book, table := workbook{File: file, from1904: properties.Date1904 != nil && *properties.Date1904}, &Table{close: file.Close}
	var best header
	var chosen string
	for _, sheet := range file.GetSheetList() {
		candidate, fault := findHeader(book.rows(sheet), options.Known)
		if err = cmp.Or(err, fault); candidate.filled > 0 {
			table.OtherSheets = append(table.OtherSheets, sheet)
		}
		if candidate.beats(best) && (options.Sheet == "" || strings.EqualFold(sheet, options.Sheet)) {
			best, chosen = candidate, sheet
		}
	}
	if chosen == "" && options.Sheet != "" {
		err = &Error{Reason: fmt.Sprintf("no sheet with rows is called %q; there are: %s", options.Sheet, strings.Join(table.OtherSheets, ", "))}
	}
	if chosen == "" {
		return nil, errors.Join(cmp.Or(err, errEmpty()), file.Close())
	}
	found, err := readExtras(packed, chosen)
	if err != nil && !errors.As(err, new(*Error)) {
		err = damaged(err)
	}
	if book.links, table.Unsaved = found.links, found.unsaved; err != nil {
		return nil, errors.Join(err, file.Close())
	}
	table.OtherSheets = slices.DeleteFunc(table.OtherSheets, func(sheet string) bool { return sheet == chosen })
	table.Above, table.Rows = best.above, under(best, book.rows(chosen))
	return table, nil
}

func damaged(err error) error { return &Error{Reason: "the workbook is damaged: " + err.Error()} }

// rows reads a sheet twice over, as it is stored and as it is shown, since a stream gives no cell's type.
func (b workbook) rows(sheet string) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		stored, err := b.Rows(sheet)
		if err != nil {
			yield(Row{}, damaged(err))
			return
		}
		defer stored.Close()
		shown, err := b.Rows(sheet)
		if err != nil {
			yield(Row{}, damaged(err))
			return
		}
		defer shown.Close()
		for number := 1; stored.Next() && shown.Next(); number++ {
			if row, err := b.row(number, stored, shown); !yield(row, err) || err != nil {
				return
			}
		}
		if err := stored.Error(); err != nil {
			yield(Row{}, damaged(err))
		}
	}
}

func (b workbook) row(number int, stored, shown *excelize.Rows) (Row, error) {
	values, storedErr := stored.Columns(excelize.Options{RawCellValue: true})
	texts, err := shown.Columns()
	if err = cmp.Or(storedErr, err); err != nil {
		return Row{}, damaged(err)
	}
	if len(values) > MaxColumns {
		return Row{}, &Error{Row: number, Reason: fmt.Sprintf("a row must have at most %d cells", MaxColumns), TooLarge: true}
	}
	row := Row{Number: number, Cells: asCells(values)}
	for i, value := range values {
		cell := &row.Cells[i]
		cell.Link = b.links[position{i + 1, number}]
		// A number is stored without zeros at its end, so 12.000 is a text.
		if !plainNumber.MatchString(value) || strings.HasSuffix(value, "0") && Grouped.MatchString(value) {
			continue
		}
		amount, _ := strconv.ParseFloat(value, 64) // infinite if it is absurd, and refused later
		// Excel writes 1.1 as 1.1000000000000001.
		if cell.Number = value; strings.Contains(value, ".") && len(value) > 15 {
			cell.Number = strconv.FormatFloat(amount, 'g', -1, 64)
		}
		if i < len(texts) && texts[i] != value {
			cell.Text = cmp.Or(strings.TrimSpace(texts[i]), cell.Number)
		}
		if at, err := excelize.ExcelDateToTime(amount, b.from1904); err == nil && amount >= 1 && amount <= lastSerial && cell.Text != value {
			cell.Time = at.Round(time.Second)
		}
	}
	return row, nil
}
