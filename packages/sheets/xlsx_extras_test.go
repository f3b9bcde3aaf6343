package sheets_test

import (
	"archive/zip"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/pilcrow-cms/pilcrow/packages/sheets"
)

// withSheet is a workbook whose one sheet holds some XML.
func withSheet(t *testing.T, sheet string) string {
	packed, _ := excelize.NewFile().WriteToBuffer()
	parts, err := zip.NewReader(strings.NewReader(packed.String()), int64(packed.Len()))
	if err != nil {
		t.Fatal(err)
	}
	var file strings.Builder
	out := zip.NewWriter(&file)
	for _, part := range parts.File {
		if part.Name != "xl/worksheets/sheet1.xml" {
			_ = out.Copy(part)
		} else if member, err := out.Create(part.Name); err == nil {
			fmt.Fprintf(member, `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">%s</worksheet>`, sheet)
		}
	}
	if err := out.Close(); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestLinksAndUnsavedFormulasAreFoundHoweverTheyAreWritten(t *testing.T) {
	file := withSheet(t, `<sheetData><row><c t="str"><v>name</v></c><c t="str"><v>note</v></c></row>
		<row><c t="str"><f>HYPERLINK("https://a.example","a")</f><v>a</v></c><c><f>1+1</f><v/></c></row>
		<row r="5"><c r="A5" t="str"><f>""</f><v></v></c><c r="B5"><v>1</v></c></row>
		<row><c><f t="shared" si="0"/></c><c><v>2</v></c></row></sheetData><hyperlinks><hyperlink ref="B5:XFD1048576" location="Top"/><hyperlink ref="no cell"/></hyperlinks>`)
	table, err := sheets.Open(sheets.XLSX, func() io.Reader { return strings.NewReader(file) }, sheets.Options{Known: func(name string) bool { return name == "name" }})
	if err != nil {
		t.Fatal(err)
	}
	defer table.Close()
	got := fmt.Sprint(table.Unsaved)
	for row, err := range table.Rows {
		if err != nil {
			t.Fatal(err)
		}
		got += fmt.Sprintf(" %d:%s,%s", row.Number, row.Cells[0].Link, row.Cells[1].Link)
	}
	if want := "{2 [B2 A6]} 2:https://a.example, 5:,#Top 6:,#Top"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
