// Package sheets reads and writes rows as CSV, XLSX and JSON Lines. It reads them as people really save them.
package sheets

import (
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"time"
)

// Format is a kind of file.
type Format string

// The formats.
const (
	CSV   Format = "csv"
	XLSX  Format = "xlsx"
	JSONL Format = "jsonl"
)

// Limits of what is read.
const (
	MaxColumns  = 1000
	MaxRowBytes = 16 << 20
	// The header is among the first rows that are not empty.
	headerWithin = 20
)

// Cell is one value.
type Cell struct {
	Column string
	// Text is what a person sees.
	Text string
	// Number is set, as JSON spells it, where the file says that this is a number.
	Number string
	// Time is what that number is as a date, with no zone, where it could be one.
	Time time.Time
	// Link is where a workbook's cell leads.
	Link string
	// JSON is set in JSON Lines.
	JSON json.RawMessage
}

// IsBlank reports whether the cell has no value.
func (c Cell) IsBlank() bool {
	return c.JSON == nil && c.Text == "" && c.Number == "" || string(c.JSON) == "null"
}

// Row is one record. Number counts as the file's program does, from 1.
type Row struct {
	Number int
	Cells  []Cell
	// Fault is why this row cannot be read, though others can.
	Fault string
}

// Error is a fault of the whole file.
type Error struct {
	Row      int
	Reason   string
	TooLarge bool
}

func (e *Error) Error() string {
	if e.Row == 0 {
		return e.Reason
	}
	return fmt.Sprintf("row %d: %s", e.Row, e.Reason)
}

// Options says what is known of a file.
type Options struct {
	// Known picks the names that the header is likely to have. The header and the delimiter are found by it.
	Known func(name string) bool
	// Encoding is for a text file that does not mark its own.
	Encoding string
	// Sheet names one of a workbook's.
	Sheet string
}

// Table is an open file. What it says of itself is complete once its rows have been read.
type Table struct {
	// Rows can be gone through more than once.
	Rows      iter.Seq2[Row, error]
	Delimiter rune
	// Above counts the rows over the header that are not empty.
	Above       int
	OtherSheets []string
	Unsaved     Unsaved
	// GuessedEncoding is set when the file was taken for Windows-1252.
	GuessedEncoding bool
	close           func() error
}

// Open reads as far as the header. The reader that open returns begins at the file's start.
func Open(format Format, open func() io.Reader, options Options) (*Table, error) {
	switch format {
	case XLSX:
		return openXLSX(open(), options)
	case JSONL:
		return openJSONL(open, options), nil
	default:
		return openCSV(open, options)
	}
}

// Close releases temporary files.
func (t *Table) Close() error {
	if t.close == nil {
		return nil
	}
	return t.close()
}

// header is the likeliest row to name the columns.
type header struct {
	Row
	known, filled, above int
}

func (h header) beats(other header) bool {
	return h.known > other.known || h.known == other.known && h.filled > other.filled
}

func filled(row Row) (count int) {
	for _, cell := range row.Cells {
		if !cell.IsBlank() {
			count++
		}
	}
	return count
}

// findHeader takes a fault for the end of the rows: the right delimiter may have none.
func findHeader(rows iter.Seq2[Row, error], known func(string) bool) (best header, err error) {
	seen := 0
	for row, err := range rows {
		if err != nil || seen == headerWithin {
			return best, err
		}
		candidate := header{Row: row, filled: filled(row), above: seen}
		for _, cell := range row.Cells {
			if !cell.IsBlank() && known(cell.Text) {
				candidate.known++
			}
		}
		if candidate.beats(best) {
			best = candidate
		}
		seen += min(candidate.filled, 1)
	}
	return best, nil
}

// under names the cells of the rows below a header, and passes over those that are empty or repeat it.
func under(h header, rows iter.Seq2[Row, error]) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		for row, err := range rows {
			if err == nil && (row.Number <= h.Number || filled(row) == 0 || h.filled > 1 && slices.EqualFunc(row.Cells, h.Cells, func(a, b Cell) bool { return a.Text == b.Text })) {
				continue
			}
			if !yield(named(h, row), err) {
				return
			}
		}
	}
}

func named(h header, row Row) Row {
	cells := make([]Cell, len(h.Cells))
	if beyond := row.Cells[copy(cells, row.Cells):]; filled(Row{Cells: beyond}) > 0 {
		row.Fault = fmt.Sprintf("it has %d cells, and the header %d; a value with the delimiter in it needs quotes", len(row.Cells), len(cells))
	}
	row.Cells = cells[:0]
	for i, cell := range cells {
		name := strings.TrimSpace(h.Cells[i].Text)
		switch cell.Column = name; {
		case name == "" && cell.IsBlank():
		case name == continued && len(row.Cells) > 0:
			row.Cells[len(row.Cells)-1].Text += cell.Text
		default:
			if name == "" {
				cell.Column = fmt.Sprintf("(column %d)", i+1)
			}
			row.Cells = append(row.Cells, cell)
		}
	}
	return row
}

func errEmpty() error { return &Error{Reason: "the file has no rows"} }
