package sheets

import (
	"archive/zip"
	"cmp"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strconv"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/runes"
	"golang.org/x/text/transform"
)

const (
	// continued heads a column that goes on with the one before it.
	continued = "(continued)"
	// A cell holds 32,767 characters, and a control character is written as seven.
	cellLength, escapeLength = 32_000, 7
	// exactDigits is how many a spreadsheet's numbers keep.
	exactDigits = 15
)

// XLSX writes what XML cannot hold as _x0001_. Excelize would drop the character and escape the
// underscore, so standIn takes that one's place until the sheet is written.
const standIn = '\uFDD0'

var unwritable = regexp.MustCompile(`[\x00-\x08\x0B\x0C\x0E-\x1F\x{FDD0}\x{FFFE}\x{FFFF}]|_x[[:xdigit:]]{4}`)

func escape(text string) string {
	return unwritable.ReplaceAllStringFunc(text, func(found string) string {
		first, size := utf8.DecodeRuneInString(found)
		return fmt.Sprintf("%cx%04X%[1]c%[3]s", standIn, first, found[size:])
	})
}

type underscoring struct{ *zip.Writer }

func (z underscoring) Create(name string) (io.Writer, error) {
	member, err := z.Writer.Create(name)
	return transform.NewWriter(member, runes.Map(func(r rune) rune {
		if r == standIn {
			return '_'
		}
		return r
	})), err
}

// pieces cuts a text into what cells can hold.
func pieces(text string) (all []string) {
	start, length := 0, 0
	for at, r := range text {
		if length += min(utf8.RuneLen(r), 2); r < ' ' || r == '_' || r == standIn || r == 0xFFFE || r == 0xFFFF {
			length += escapeLength
		}
		if length > cellLength {
			all, start, length = append(all, text[start:at]), at, 0
		}
	}
	return append(all, text[start:])
}

func writeXLSX(w io.Writer, columns []string, rows iter.Seq2[[]Cell, error]) error {
	widths, count := make([]int, len(columns)), 1
	for cells, err := range rows {
		if count++; err != nil || count > excelize.TotalRows {
			return cmp.Or[error](err, &Error{Reason: fmt.Sprintf("a workbook holds at most %d rows; choose CSV", excelize.TotalRows), TooLarge: true})
		}
		for i, cell := range cells {
			widths[i] = max(widths[i], len(pieces(cell.Text)))
		}
	}
	var header []any
	for i, name := range columns {
		header, widths[i] = append(header, name), max(widths[i], 1)
		for range widths[i] - 1 {
			header = append(header, continued)
		}
	}
	file := excelize.NewFile().SetZipWriter(func(w io.Writer) excelize.ZipWriter { return underscoring{zip.NewWriter(w)} })
	defer file.Close()
	sheet, err := file.NewStreamWriter(file.GetSheetName(0))
	if err != nil {
		return err
	}
	if err := cmp.Or(sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}), sheet.SetRow("A1", header)); err != nil {
		return err
	}
	number := 1
	for cells, err := range rows {
		number++
		values, fits := spread(cells, widths)
		if err == nil && !fits {
			err = &Error{Row: number, Reason: "it grew while the workbook was being written; try again"}
		}
		if err != nil {
			return err
		}
		if err := sheet.SetRow("A"+strconv.Itoa(number), values); err != nil {
			return err
		}
	}
	if err := sheet.Flush(); err != nil {
		return err
	}
	return file.Write(w)
}

// spread gives each cell as many places as its column is wide. A string is stored as one, and so is no formula.
func spread(cells []Cell, widths []int) (values []any, fits bool) {
	for i, cell := range cells {
		places, parts := make([]any, widths[i]), pieces(cmp.Or(cell.Number, cell.Text))
		if len(parts) > len(places) {
			return nil, false
		}
		for at, part := range parts {
			if part != "" {
				places[at] = escape(part)
			}
		}
		if amount, err := strconv.ParseFloat(cell.Number, 64); err == nil && len(cell.Number) <= exactDigits {
			places[0] = amount
		}
		values = append(values, places...)
	}
	return values, true
}
