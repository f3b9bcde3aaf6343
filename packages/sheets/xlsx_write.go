package sheets

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"strconv"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

const (
	// continued heads a column that goes on with the one before it.
	continued = "(continued)"
	// A cell holds 32,767 characters, and a control character is written as seven.
	cellLength, escapeLength = 32_000, 7
	// exactDigits is how many a spreadsheet's numbers keep.
	exactDigits = 15
)

// pieces cuts a text into what cells can hold.
func pieces(text string) (all []string) {
	start, length := 0, 0
	for at, r := range text {
		if length += min(utf8.RuneLen(r), 2); r < ' ' || r == '_' {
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
	file := excelize.NewFile()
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
				places[at] = part
			}
		}
		if amount, err := strconv.ParseFloat(cell.Number, 64); err == nil && len(cell.Number) <= exactDigits {
			places[0] = amount
		}
		values = append(values, places...)
	}
	return values, true
}
