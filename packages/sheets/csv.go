package sheets

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/csvcell"
	"github.com/pilcrow-cms/pilcrow/packages/textfile"
)

// encoding/csv knows no line that ends in a bare CR, changes the line ends inside a cell, does not
// say which cells were quoted, and has no limit.

func openCSV(open func() io.Reader, options Options) (*Table, error) {
	table := new(Table)
	var best header
	var fault error
	for _, delimiter := range ",;\t|" {
		candidate, err := findHeader(table.records(open, options.Encoding, byte(delimiter)), options.Known)
		if fault = cmp.Or(fault, err); candidate.beats(best) {
			best, table.Delimiter = candidate, delimiter
		}
	}
	if best.filled == 0 {
		return nil, cmp.Or(fault, errEmpty())
	}
	table.Above, table.Rows = best.above, under(best, table.records(open, options.Encoding, byte(table.Delimiter)))
	return table, nil
}

func (t *Table) records(open func() io.Reader, encoding string, delimiter byte) iter.Seq2[Row, error] {
	return t.decoding(open, encoding, func(in *bufio.Reader, number int) (Row, error) {
		return (&record{in: in, delimiter: delimiter, Row: Row{Number: number}}).read()
	})
}

// decoding gives the rows that next reads from a text file.
func (t *Table) decoding(open func() io.Reader, encoding string, next func(in *bufio.Reader, number int) (Row, error)) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		text, err := textfile.NewReader(open(), encoding)
		if err != nil {
			yield(Row{}, &Error{Reason: err.Error()})
			return
		}
		in := bufio.NewReaderSize(text, 64<<10)
		for number := 1; ; number++ {
			row, err := next(in, number)
			if t.GuessedEncoding = text.Guessed(); text.Doubtful() {
				err = &Error{Reason: "the file is neither Unicode nor Windows-1252; save it as UTF-8, or name its encoding"}
			}
			if errors.Is(err, io.EOF) || !yield(row, err) || err != nil {
				return
			}
		}
	}
}

type record struct {
	Row
	in        *bufio.Reader
	delimiter byte
	size      int
}

func (r *record) next() (byte, error) {
	if r.size++; r.size > MaxRowBytes {
		return 0, &Error{Row: r.Number, Reason: fmt.Sprintf("a row must be at most %d MB; a quote may not be closed", MaxRowBytes>>20), TooLarge: true}
	}
	return r.in.ReadByte()
}

func (r *record) skip(b byte) bool {
	ahead, _ := r.in.Peek(1) // a failure shows on the next read
	if len(ahead) == 0 || ahead[0] != b {
		return false
	}
	_, _ = r.in.Discard(1)
	return true
}

func (r *record) read() (Row, error) {
	if _, err := r.in.Peek(1); err != nil {
		return Row{}, err
	}
	for len(r.Cells) < MaxColumns {
		text, end, err := r.cell()
		if err != nil {
			return Row{}, err
		}
		if csvcell.IsGuarded(text) {
			text = text[1:]
		}
		if r.Cells = append(r.Cells, Cell{Text: text}); end == r.delimiter {
			continue
		}
		// A file whose lines end in CR has had those inside its cells changed to match.
		if end == '\r' {
			r.skip('\n')
			for i, cell := range r.Cells {
				r.Cells[i].Text = strings.ReplaceAll(strings.ReplaceAll(cell.Text, "\r\n", "\n"), "\r", "\n")
			}
		}
		return r.Row, nil
	}
	return Row{}, &Error{Row: r.Number, Reason: fmt.Sprintf("a row must have at most %d cells", MaxColumns), TooLarge: true}
}

// cell returns a value and the byte that ended it. What is in quotes is exact, and the rest is trimmed.
func (r *record) cell() (text string, end byte, err error) {
	var quoted, bare []byte
	for hadQuotes, blank := false, true; ; {
		b, err := r.next()
		switch {
		case err != nil && !errors.Is(err, io.EOF):
			return "", 0, err
		case err != nil || b == r.delimiter || b == '\n' || b == '\r':
			// DOS ends a file with Ctrl-Z.
			rest := strings.TrimSpace(strings.Trim(string(bare), "\x1a\ufeff\u200b"))
			if hadQuotes && rest != "" {
				if bytes.ContainsAny(quoted, "\r\n") {
					return "", 0, r.unclosed() // it has met a later row's
				}
				return strings.TrimSpace(`"` + string(quoted) + `"` + string(bare)), b, nil
			}
			return string(quoted) + rest, b, nil
		case b == '"' && blank && !hadQuotes:
			if quoted, err = r.quoted(); err != nil {
				return "", 0, err
			}
			hadQuotes, bare = true, nil
		default:
			bare, blank = append(bare, b), blank && (b == ' ' || b == '\t')
		}
	}
}

func (r *record) unclosed() error {
	return &Error{Row: r.Number, Reason: fmt.Sprintf("the quote that opens cell %d is never closed", len(r.Cells)+1)}
}

func (r *record) quoted() (text []byte, err error) {
	for {
		b, err := r.next()
		if errors.Is(err, io.EOF) {
			err = r.unclosed()
		}
		if err != nil || b == '"' && !r.skip('"') {
			return text, err
		}
		text = append(text, b)
	}
}

// writeCSV begins with a byte-order mark, without which Excel does not read UTF-8. Lines end in LF, so that a CR in a cell stays.
func writeCSV(w io.Writer, columns []string, rows iter.Seq2[[]Cell, error]) error {
	out := bufio.NewWriter(w)
	line := func(cells []Cell) {
		texts := make([]string, len(cells))
		for i, cell := range cells {
			texts[i] = cmp.Or(cell.Number, csvcell.Text(cell.Text))
		}
		_, _ = out.WriteString(strings.Join(texts, ",") + "\n") // Flush has the error
	}
	_, _ = out.WriteString("\ufeff")
	line(asCells(columns))
	for cells, err := range rows {
		if err != nil {
			return err
		}
		line(cells)
	}
	return out.Flush()
}

func asCells(texts []string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return cells
}
