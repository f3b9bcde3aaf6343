package tabular_test

import (
	"cmp"
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestAWorkbooksLinksAndUnsavedFormulasAreKeptOrNamed(t *testing.T) {
	const sheet = "Stock"
	book := excelize.NewFile()
	_, err := book.NewSheet(sheet)
	link := func(cell, address string) error { return book.SetCellHyperLink(sheet, cell, address, "External") }
	err = cmp.Or(err, book.SetSheetRow(sheet, "B2", &[]any{"title", "site", "price"}),
		book.SetSheetRow(sheet, "B3", &[]any{"Tea", "Shop"}), link("B3", "https://tea.example/about"), link("C3", "https://tea.example/"), book.SetCellFormula(sheet, "D3", "2*3"),
		book.SetSheetRow(sheet, "B4", &[]any{"www.cake.example"}), link("B4", "http://www.cake.example/"),
		book.SetCellFormula(sheet, "B5", "B3"))
	file, writeErr := book.WriteToBuffer()
	if err != nil || writeErr != nil {
		t.Fatal(err, writeErr)
	}
	s := apitest.OnSQLite(t)
	admin := shop(s, "shop")
	admin.Field("items", "site url").OK()
	report, err := s.TryImport("shop", file.String(), contracts.ImportOptions{Collection: "items"}, false)
	apitest.Says(t, fmt.Sprint(apitest.Omitted(report), err),
		"links in the column title (1)", "row 3: https://tea.example/about", "the texts of links in the column site (1)", "row 3: Shop", "formulas with no saved result (2)", "[D3 B5]")
	admin.OK("GET /api/content/items?orderBy=slug&order=asc").Has("items.#.data.[title,site]", `[["Tea","https://tea.example/"],["www.cake.example"]]`)
}
