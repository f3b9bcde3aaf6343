package tabular_test

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/packages/sheets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

var intoItems = contracts.ImportOptions{Collection: "items"}

// shop makes a site with the collection items.
func shop(s *apitest.Server, slug string) apitest.Client {
	s.AddSite(slug)
	admin := s.Member(slug, contracts.Admin)
	admin.Collection("items", "title string", "price number", "sold boolean")
	admin.OK("POST /api/schema/collections/items/fields", `{"slug":"since","label":"On sale since","type":"date"}`)
	return admin
}

func TestAFileAsPeopleSaveItReadsLikeACleanOne(t *testing.T) {
	const clean = "title,price,sold,since\nCafé “€”,1234.5,true,2030-03-25\nTea,2,false,2030-04-01\n"
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(clean, ",", "\t"))
	legacy, _ := charmap.Windows1252.NewEncoder().String(clean)
	s := apitest.OnSQLite(t)
	for name, file := range map[string]string{
		"clean": clean, "marked": "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"), "utf-16": wide, "windows-1252": legacy,
		"german":    "title;price;sold;since\nCafé “€”;1.234,50;WAHR;25.03.2030\nTea;2;FALSCH;01.04.2030",
		"american":  "title,price,sold,since\nCafé “€”,\"1,234.50\",Yes,3/25/2030\nTea,2.00,no,4/1/2030",
		"titled":    "Stock, spring\n,,,\n\n TITLE ,Price,SOLD,On Sale Since,\n\nCafé “€”,1234.5,1,\"March 25, 2030\",\n,,,,\nTea,2,0,1 Apr 2030,\n\n",
		"lines":     `{"title":"Café “€”","price":1234.5,"sold":true,"since":"2030-03-25"}` + "\r\n\r\n" + `{"data":{"Title":"Tea","price":"2","sold":false,"since":"2030-04-01"}}`,
		"one-array": `[{"title":"Café “€”","price":1234.5,"sold":true,"since":"2030-03-25"},` + "\n" + `{"title":"Tea","price":2,"sold":false,"since":"2030-04-01"}]`,
	} {
		t.Run(name, func(t *testing.T) {
			admin := shop(s, name).In(t)
			for range 2 {
				if _, err := s.TryImport(name, file, intoItems, false); err != nil {
					t.Fatal(err)
				}
			}
			admin.OK("GET /api/content/items?orderBy=slug&order=asc").Has("items.#.[status,data.title,data.price,data.sold,data.since]",
				`[["draft","Café “€”",1234.5,true,"2030-03-25"],["draft","Tea",2,false,"2030-04-01"]]`)
		})
	}
}

func TestWhatIsAmbiguousOrWrongIsNamedByRowColumnAndCause(t *testing.T) {
	s := apitest.OnSQLite(t)
	admin := shop(s, "shop")
	for file, message := range map[string]string{
		"title,since\nA,2030-01-01\nB,01/02/2030":      `row 3, column "since": "01/02/2030" is ambiguous: it may be 1 February or 2 January`,
		"title,price\nA,\"1,234\"":                     `row 2, column "price": "1,234" is ambiguous`,
		"Stock\n\ntitle,Price\nA,1\n\nB,cheap":         `row 6, column "Price": "cheap" is not a number`,
		"title,sold\nA,perhaps":                        `row 2, column "sold": "perhaps" is neither true nor false`,
		"title,slug\nA,same\nB,same":                   `row 3, column "slug": "same" is also that of row 2`,
		"title,Title\nA,B":                             `row 2, column "Title": it and the column "title" both fill title`,
		"title,price\nA,1,surplus":                     "row 2",
		"title,price\n\"5 inch,1\nB,2\n\"C\",3":        "row 2: the quote that opens cell 1 is never closed",
		"A,1\nB,2":                                     "seems to lack a header",
		`{"title":"A"}` + "\n" + `{"title":"B"` + "\n": "row 2",
	} {
		_, err := s.TryImport("shop", file, intoItems, false)
		apitest.Says(t, err, message)
	}
	admin.OK("GET /api/content/items").Has("items", "[]")

	options := contracts.ImportOptions{Collection: "items", DateOrder: "mdy", Decimal: "comma", SkipInvalid: true, Columns: map[string]string{"Name": "title"}}
	report, err := s.TryImport("shop", "Name,since,price,notes\nA,01/02/2030,\"1,234\",kept nowhere\nB,never,1,", options, false)
	apitest.Says(t, fmt.Sprint(apitest.Omitted(report), err), "the column notes (1)", `row 3, column "since"`)
	admin.OK("GET /api/content/items").Has("items.#.data.[title,since,price]", `[["A","2030-01-02",1.234]]`)
}

func TestRowsAreDraftsUnlessTheySayPublishedAndOverwriteNothing(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := shop(s, "shop")
		admin.Create("items", `{"slug":"taken","data":{"title":"Ours"}}`)
		report, err := s.TryImport("shop", "title,slug,Status\nA,,Published\nB,,\nB,,\nC,,live\nTheirs,taken,published", intoItems, false)
		apitest.Says(t, fmt.Sprint(apitest.Omitted(report), err), "the status live (1)", "row 6: taken")
		admin.OK("GET /api/content/items?orderBy=slug&order=asc").Has("items.#.data.title", `["A","B","B","C","Ours"]`)
		s.Anybody().OK("GET /api/public/content/items?site=shop").Has("items.#.slug", `["a"]`)
	})
}

func TestARowThatIsReadAgainInAnotherWayIsNamedAndNotRepeated(t *testing.T) {
	s := apitest.OnSQLite(t)
	admin := shop(s, "shop")
	const file = "title,Cost\nTea,€5\n"
	_, err := s.TryImport("shop", file, intoItems, false)
	report, again := s.TryImport("shop", file+"Cake,€2\n", contracts.ImportOptions{Collection: "items", Columns: map[string]string{"Cost": "price"}}, false)
	apitest.Says(t, fmt.Sprint(apitest.Omitted(report), err, again), "changes to rows (1)", "the sign € in price (1)")
	admin.OK("GET /api/content/items").Has("items.#", "2")
}

func TestAWorkbooksTextInThousandsIsNotTakenForANumber(t *testing.T) {
	s := apitest.OnSQLite(t)
	admin := shop(s, "shop")
	workbook := func(texts ...string) string {
		var file strings.Builder
		err := sheets.Write(&file, "xlsx", []string{"price"}, func(yield func([]sheets.Cell, error) bool) {
			for _, text := range texts {
				yield([]sheets.Cell{{Text: text}}, nil)
			}
		})
		if err != nil {
			t.Fatal(err)
		}
		return file.String()
	}
	_, err := s.TryImport("shop", workbook("2,5", "12.345"), intoItems, false)
	apitest.Says(t, err, `"12.345" is ambiguous`)
	_, _ = s.TryImport("shop", workbook("2,5", "12.000"), intoItems, false) // the list tells
	admin.OK("GET /api/content/items").Has("items.#.data.price", "[12000,2.5]")
}

func TestAnExportReadsBackUnchangedAndRunsNoFormula(t *testing.T) {
	furnish := func(admin apitest.Client) {
		admin.Collection("items", "title string", "notes text", "price number", "stock integer", "sold boolean", "since date", "at datetime", "body portableText", "extra json", "place geo",
			`sizes multiSelect "validation":{"options":["S","M, L"]}`, `related reference "validation":{"targetCollection":"items","multiple":true}`)
		admin.OK("PUT /api/schema/collections/items", `{"hasSeo":true}`)
	}
	apitest.Across(t, func(t *testing.T, from, to *apitest.Server) {
		admin := from.Admin()
		furnish(admin)
		var last string
		for i, title := range []string{"=1+1", "+cmd", "-2", "@SUM(A1)", "\t=A1", "'=quoted", "'plain", "007", "1e5", " spaced ", "a\r\nb\rc", `"q",;`, "_x000D_", "_x0041\x02x0042_\uFDD0", "\x01日本🙂"} {
			last = admin.Publish("items", `{"slug":"t%02d","data":{"notes":%s,"title":"T"}}`, i, contracts.JSONString(title))
		}
		admin.OK("POST /api/taxonomies/tag/terms", `{"label":"new"}`)
		admin.Create("items", `{"slug":"full","seo":{"title":"=Seen"},"taxonomies":{"tag":["new"]},"references":{"related":[%q]},"data":{"title":"Full","notes":%q,"price":-0.1,"stock":9007199254740991,"sold":false,
			"since":"1899-12-31","at":"2030-03-01T10:20:30.456Z","extra":"=text","place":{"lat":1.5,"lng":-2},"sizes":["M, L","S"],
			"body":[{"_type":"block","_key":"a","style":"normal","markDefs":[],"children":[{"_type":"span","_key":"b","text":"Hi","marks":[]}]}]}}`, apitest.ID(last), strings.Repeat("long ", 20_000))

		const list, values = "GET /api/content/items?orderBy=slug&order=asc", "items.#.[slug,status,locale,createdAt,publishedAt,seo,data]"
		for _, format := range []contracts.ImportFormat{contracts.FormatCSV, contracts.FormatXLSX, contracts.FormatJSONL} {
			file, site := admin.Do("GET /api/export/items?format="+string(format)).Body, string(format)
			to.AddSite(site)
			other := to.Member(site, contracts.Admin)
			furnish(other)
			if report, err := to.TryImport(site, file, intoItems, false); err != nil || report.Format != format || len(report.NotImported) > 0 {
				t.Fatalf("%s was read as %s: %v %s", format, report.Format, err, apitest.Omitted(report))
			}
			other.OK(list).Has(values, admin.OK(list).JSON(values))
			other.OK("GET /api/content/items/full/terms/tag").Has("terms.#.slug", `["new"]`)
			apitest.Says(t, other.OK("GET /api/content/items/full/references/items_related/children").Body, `"t14"`)
			if again := from.Import(file, intoItems); again.Entries.Created > 0 {
				t.Errorf("%s made %d entries in the site that it came from", format, again.Entries.Created)
			}
		}
		apitest.Says(t, from.Export(contracts.FormatCSV, "items"), ",'=1+1,", ",'+cmd,", ",'-2,", ",'@SUM(A1),", ",'=Seen,", ",-0.1,")
	})
}

func TestAnExportHoldsOnlyWhatItsReaderMaySee(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("items", "title string")
		admin.Create("items", `{"data":{"title":"Kept"}}`)
		admin.OK("DELETE " + admin.Create("items", `{"data":{"title":"Binned"}}`))
		if file := admin.Do("GET /api/export/items"); !strings.Contains(file.Body, "Kept") || strings.Contains(file.Body, "Binned") || !strings.HasPrefix(file.Header.Get("Content-Disposition"), "attachment") {
			t.Errorf("got %v %s", file.Header, file.Body)
		}
		s.As(contracts.Subscriber).Do("GET /api/export/items").Forbidden()
		admin.Do("GET /api/export/nothing").Refused(404, "COLLECTION_NOT_FOUND")
		admin.Do("GET /api/export/items?format=pdf").Invalid("format")
	})
}
