package sheets_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"
	"github.com/xuri/excelize/v2"

	"github.com/pilcrow-cms/pilcrow/packages/sheets"
)

func read(format sheets.Format, file string) (rows []sheets.Row, err error) {
	known := func(name string) bool { return name == "name" || name == "note" }
	table, err := sheets.Open(format, func() io.Reader { return strings.NewReader(file) }, sheets.Options{Known: known})
	if err != nil {
		return nil, err
	}
	defer table.Close()
	for row, err := range table.Rows {
		if err != nil {
			return rows, err
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func show(rows []sheets.Row) (text string) {
	for _, row := range rows {
		for _, cell := range row.Cells {
			text += fmt.Sprintf("%s=%q ", cell.Column, cell.Text)
		}
		text += row.Fault
	}
	return text
}

func TestFilesAsPeopleSaveThemReadLikeACleanOne(t *testing.T) {
	const want = `name="a, b" note="say \"hi\"\nthere" name="c" note="" `
	for file, format := range map[string]sheets.Format{
		"name,note\n\"a, b\",\"say \"\"hi\"\"\nthere\"\nc,\n":                                                           sheets.CSV,
		"\ufeffname;note\r\na, b;\"say \"\"hi\"\"\r\nthere\"\r\nc\r\n\x1a":                                              sheets.CSV,
		"name\tnote\ra, b\t\"say \"\"hi\"\"\rthere\"\rc\t":                                                              sheets.CSV,
		"sep=|\nStock, 2030, all of it\n\nname|note|\n a, b | \"say \"\"hi\"\"\nthere\" |\n||\nc":                       sheets.CSV,
		",name,note\n,\"a, b\",\"say \"\"hi\"\"\nthere\"\n,name,note\n,c,,,\n":                                          sheets.CSV,
		`{"name":"a, b","note":"say \"hi\"\nthere"}` + "\r\n\r\n" + `{"name":"c","note":null}`:                          sheets.JSONL,
		"[\n {\n  \"name\": \"a, b\",\n  \"note\": \"say \\\"hi\\\"\\nthere\"\n },\n {\"name\":\"c\",\"note\":\"\"}\n]": sheets.JSONL,
	} {
		if rows, err := read(format, file); show(rows) != want || err != nil {
			t.Errorf("%q\ngave %s, %v", file, show(rows), err)
		}
	}
}

func TestAFaultNamesItsRow(t *testing.T) {
	rows, err := read(sheets.CSV, "name,note\na,b,c\n\"open,d\ne,f\n")
	if !strings.HasPrefix(rows[0].Fault, "it has 3 cells, and the header 2") || fmt.Sprint(err) != "row 3: the quote that opens cell 1 is never closed" {
		t.Errorf("got %+v, %v", rows, err)
	}
	rows, _ = read(sheets.JSONL, "{\"name\":1}\n\n{\"name\":\"cut\n{\"name\":{\n{\"name\":3}\n7\n")
	if len(rows) != 5 || rows[1].Number != 3 || rows[1].Fault == "" || rows[2].Fault == "" || rows[3].Cells[0].Number != "3" || rows[4].Fault == "" {
		t.Errorf("got %+v", rows)
	}
	for _, file := range []string{"name\n" + strings.Repeat("a", sheets.MaxRowBytes+1), "name,note\n" + strings.Repeat(",", sheets.MaxColumns)} {
		if _, err := read(sheets.CSV, file); !strings.Contains(fmt.Sprint(err), "row 2: a row must") {
			t.Errorf("got %v", err)
		}
	}
}

func TestAWorkbookGivesNumbersAndDatesAsTheyAreStored(t *testing.T) {
	book := excelize.NewFile()
	_, _ = book.NewSheet("Data")
	_ = book.SetCellValue("Sheet1", "A1", "Read me")
	_ = book.SetSheetRow("Data", "B3", &[]any{"name", "note", "day", "share"})
	_ = book.SetSheetRow("Data", "B5", &[]any{"007", 1.1, time.Date(2030, 3, 1, 14, 30, 0, 0, time.UTC), 0.25})
	percent, _ := book.NewStyle(&excelize.Style{NumFmt: 9})
	_ = book.SetCellStyle("Data", "E5", "E5", percent)
	file, _ := book.WriteToBuffer()
	rows, err := read(sheets.XLSX, file.String())
	if err != nil || len(rows) != 1 {
		t.Fatalf("got %+v, %v", rows, err)
	}
	c := rows[0].Cells
	if got := fmt.Sprintln(rows[0].Number, c[0].Text, c[0].Number == "", c[1].Number, c[2].Time.Format(time.DateTime), c[3].Number, c[3].Text); got != "5 007 true 1.1 2030-03-01 14:30:00 0.25 25%\n" {
		t.Errorf("got %s", got)
	}
	if _, err := read(sheets.XLSX, file.String()[:900]); !errors.As(err, new(*sheets.Error)) {
		t.Errorf("half a workbook gave %v", err)
	}
}

func written(t *testing.T, format sheets.Format, texts []string) string {
	var file bytes.Buffer
	err := sheets.Write(&file, format, []string{"name", "note"}, func(yield func([]sheets.Cell, error) bool) {
		for _, text := range texts {
			yield([]sheets.Cell{{Text: "row", JSON: []byte(`"row"`)}, {Text: text, JSON: gjson.AppendJSONString(nil, text)}}, nil)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestExportedCellsNeverRunAndReadBackUnchanged(t *testing.T) {
	texts := []string{"=1+1", " @SUM(A1)", "'=x", "-5", "1.10", "1e5", "12345678901234567890", "TRUE", strings.Repeat("long_😀\r\n", 12_000)}
	parts, random := []string{"=", "+", "-", "@", "'", `"`, ",", ";", " ", "\t", "\r", "\n", "\r\n", "a", "é", "1", "_x000D_", "\x01", "\x1a", "\ufeff", "<&>"}, rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		var text string
		for range 1 + random.IntN(5) {
			text += parts[random.IntN(len(parts))]
		}
		texts = append(texts, text)
	}
	for _, format := range []sheets.Format{sheets.CSV, sheets.XLSX, sheets.JSONL} {
		rows, err := read(format, written(t, format, texts))
		if err != nil || len(rows) != len(texts) {
			t.Fatalf("%s gave %d rows, %v", format, len(rows), err)
		}
		for i, row := range rows {
			if row.Cells[1].Text != texts[i] {
				t.Fatalf("%s made %.60q of %.60q", format, row.Cells[1].Text, texts[i])
			}
		}
	}
	if got := written(t, sheets.CSV, texts[:4]); got != "\ufeffname,note\nrow,'=1+1\nrow,' @SUM(A1)\nrow,''=x\nrow,'-5\n" {
		t.Errorf("got %q", got)
	}
	book, _ := excelize.OpenReader(strings.NewReader(written(t, sheets.XLSX, texts[:1])))
	if formula, _ := book.GetCellFormula("Sheet1", "B2"); formula != "" {
		t.Errorf("a cell has the formula %s", formula)
	}
}

func FuzzAnyTextGivesRowsOrAFault(f *testing.F) {
	f.Add("name;note\r\n\"a\"\"\";'=b\n(continued)")
	f.Add(`[{"name":"a\"}"},{"note":[1]}]`)
	f.Fuzz(func(t *testing.T, file string) {
		for _, format := range []sheets.Format{sheets.CSV, sheets.JSONL} {
			if _, err := read(format, file); err != nil && !errors.As(err, new(*sheets.Error)) {
				t.Fatalf("%s: %v", format, err)
			}
		}
	})
}
