package sheets

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/packages/jsonguard"
)

const maxDepth = 100

// openJSONL also takes objects that are spread over lines, or that stand in one array.
func openJSONL(open func() io.Reader, options Options) *Table {
	table := new(Table)
	table.Rows = func(yield func(Row, error) bool) {
		objects := objectReader{line: 1}
		table.decoding(open, options.Encoding, objects.next)(yield)
	}
	return table
}

type objectReader struct{ line int }

func (o *objectReader) next(in *bufio.Reader, _ int) (Row, error) {
	text, row, err := o.split(in)
	if err != nil {
		return row, err
	}
	if _, err := jsonguard.Clean(text, maxDepth); err != nil || text[0] != '{' {
		if row.Fault = "it is not a JSON object"; err != nil {
			row.Fault += ": " + err.Error()
		}
		return row, nil
	}
	if row.Cells = Members(text); len(row.Cells) > MaxColumns {
		return row, &Error{Row: row.Number, Reason: fmt.Sprintf("a row must have at most %d keys", MaxColumns), TooLarge: true}
	}
	return row, nil
}

// Members returns the values of a valid JSON object.
func Members(object []byte) (cells []Cell) {
	gjson.ParseBytes(object).ForEach(func(key, value gjson.Result) bool {
		cell := Cell{Column: key.Str, Text: value.String(), JSON: json.RawMessage(value.Raw)}
		if value.Type == gjson.Number {
			cell.Text, cell.Number = value.Raw, value.Raw
		}
		cells = append(cells, cell)
		return true
	})
	return cells
}

// split returns the text of the next object. One that is broken ends where a line begins with another.
func (o *objectReader) split(in *bufio.Reader) (text []byte, row Row, err error) {
	depth, inString, escaped := 0, false, false
	for len(text) <= MaxRowBytes {
		b, err := in.ReadByte()
		if err != nil {
			if errors.Is(err, io.EOF) && len(text) > 0 {
				err = nil
			}
			return text, row, err
		}
		ahead, _ := in.Peek(1)
		endsLine := b == '\n' || b == '\r' && string(ahead) != "\n"
		if endsLine {
			o.line++
		}
		if len(text) == 0 && bytes.IndexByte([]byte(" \t\r\n,[]\x1a"), b) >= 0 {
			continue
		} else if len(text) == 0 {
			row.Number = o.line
		}
		switch text = append(text, b); {
		case endsLine && (depth == 0 || inString || string(ahead) == "{"):
			return text, row, nil
		case inString:
			inString, escaped = escaped || b != '"', !escaped && b == '\\'
		case b == '"':
			inString = true
		case b == '{':
			depth++
		case b == '}':
			if depth--; depth == 0 {
				return text, row, nil
			}
		}
	}
	return nil, row, &Error{Row: row.Number, Reason: fmt.Sprintf("a row must be at most %d MB", MaxRowBytes>>20), TooLarge: true}
}

func writeJSONL(w io.Writer, columns []string, rows iter.Seq2[[]Cell, error]) error {
	out := bufio.NewWriter(w)
	for cells, err := range rows {
		if err != nil {
			return err
		}
		line := []byte{'{'}
		for i, cell := range cells {
			if line = append(gjson.AppendJSONString(line, columns[i]), ':'); cell.JSON == nil {
				cell.JSON = json.RawMessage("null")
			}
			line = append(append(line, cell.JSON...), ',')
		}
		_, _ = out.Write(append(bytes.TrimSuffix(line, []byte(",")), "}\n"...)) // Flush has the error
	}
	return out.Flush()
}

// Write writes rows that have a cell for each column. JSON Lines takes a cell's JSON, and the others its Number, or else
// its Text, which no spreadsheet will run. For a workbook, rows is gone through twice.
func Write(w io.Writer, format Format, columns []string, rows iter.Seq2[[]Cell, error]) error {
	switch format {
	case XLSX:
		return writeXLSX(w, columns, rows)
	case JSONL:
		return writeJSONL(w, columns, rows)
	default:
		return writeCSV(w, columns, rows)
	}
}
