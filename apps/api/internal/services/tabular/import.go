package tabular

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/packages/sheets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const faultsInMessage = 10

type importer struct {
	*intake.Run
	conventions
	c       contracts.Collection
	heading heading
	table   *sheets.Table
	format  contracts.ImportFormat
	phase   string
	// rowOfSlug has the first row with each locale and slug, and faulty those that are skipped.
	rowOfSlug map[string]int
	faulty    map[int]bool
	rows      int64
	rehearsed map[string]bool
}

// Import reads every row before it writes one. A fault in any refuses the file, unless those are to be skipped.
func Import(ctx context.Context, run *intake.Run, format contracts.ImportFormat) (err error) {
	in := &importer{Run: run, format: format, rowOfSlug: map[string]int{}, faulty: map[int]bool{}, rehearsed: map[string]bool{}, phase: "reading"}
	if err := in.open(ctx); err != nil {
		return refusalOf(err)
	}
	defer in.table.Close()
	found, err := in.survey(ctx)
	if err == nil {
		err = in.check(ctx, &found)
	}
	if err != nil {
		// So that whoever is choosing what the columns mean still sees them.
		run.Report.Columns = found.Columns
		return refusalOf(err)
	}
	return refusalOf(in.write(ctx, found))
}

func refusalOf(err error) error {
	fault, isFault := errors.AsType[*sheets.Error](err)
	if isFault && fault.TooLarge {
		return contracts.PayloadTooLarge.Errorf("%v", fault)
	} else if isFault {
		return contracts.InvalidFile.Errorf("%v", fault)
	}
	return err
}

func (in *importer) open(ctx context.Context) error {
	collections, err := in.Schema.Collections(ctx, in.Who)
	taxonomies, taxonomiesErr := in.Taxonomies.List(ctx, in.Who, "")
	settings, settingsErr := in.Settings.Get(ctx, in.Who)
	if err := cmp.Or(err, taxonomiesErr, settingsErr); err != nil {
		return err
	}
	options, found := in.ImportOptions, false
	stem := strings.ToLower(strings.TrimSuffix(in.File.Name, path.Ext(in.File.Name)))
	if in.c, found = contracts.Find(collections, func(c contracts.Collection) bool { return c.Slug == cmp.Or(options.Collection, stem) }); !found {
		all := cmp.Or(strings.Join(contracts.Map(collections, func(c contracts.Collection) string { return c.Slug }), ", "), "none yet")
		if options.Collection != "" {
			return contracts.CollectionNotFound.Errorf("There is no collection %q. This site has: %s.", contracts.Excerpt(options.Collection), all)
		}
		return contracts.ValidationError.At("collection", contracts.IssueRequired, "is required, since this file is read as rows of %s. This site has: %s", strings.ToUpper(string(in.format)), all)
	}
	if in.heading, err = newHeading(in.c, taxonomies, options.Columns); err != nil {
		return err
	}
	in.table, err = sheets.Open(sheets.Format(in.format), func() io.Reader { return in.Reading(in.phase) }, sheets.Options{
		Known: func(name string) bool { return in.heading.target(name) != "" }, Encoding: options.Encoding, Sheet: options.Sheet,
	})
	if err != nil {
		return err
	}
	zone, err := time.LoadLocation(contracts.Data(settings).Text("timezone"))
	in.conventions = conventions{options.Decimal, options.DateOrder, in.table.Delimiter, cmp.Or(zone, time.UTC), map[string]evidence{}, map[string]evidence{}}
	return err
}

// survey learns the columns, and how numbers and dates are written.
func (in *importer) survey(ctx context.Context) (found contracts.Report, err error) {
	placeOf := map[string]int{}
	for row, err := range in.table.Rows {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return found, err
		}
		in.rows++
		for _, cell := range in.cells(row) {
			target := in.heading.target(cell.Column)
			if _, known := placeOf[cell.Column]; !known && len(placeOf) < sheets.MaxColumns {
				placeOf[cell.Column], found.Columns = len(found.Columns), append(found.Columns, contracts.Column{Name: cell.Column, Target: target})
			}
			if cell.IsBlank() {
				continue
			}
			column := &found.Columns[placeOf[cell.Column]]
			if column.Example = cmp.Or(column.Example, contracts.Excerpt(strings.ReplaceAll(cell.Text, "\x00", ""))); target == "" {
				found.Omit("the column "+contracts.Excerpt(cell.Column), 1, "no field of "+in.c.Slug+" has that slug or label")
			} else if f, isField := in.c.Field(target); isField {
				in.learn(cell.Column, f.Storage, cell)
			} else if slices.Contains(timeColumns(), target) {
				in.learn(cell.Column, contracts.StoreTime, cell)
			}
		}
	}
	if len(found.Columns) > 0 && !slices.ContainsFunc(found.Columns, func(column contracts.Column) bool { return column.Target != "" }) {
		return found, contracts.InvalidFile.Errorf("No row near the top names a field of %s, so the file seems to lack a header. Its fields are: %s.",
			in.c.Slug, strings.Join(contracts.Map(in.c.Fields, func(f contracts.Field) string { return f.Slug }), ", "))
	}
	found.Omit("rows above the header", in.table.Above, "they are taken for a title")
	found.Omit("other sheets", len(in.table.OtherSheets), "one is imported at a time; name another to import it", in.table.OtherSheets...)
	found.Omit("formulas with no saved result", in.table.Unsaved.Count, "they are read as blank; open the workbook in a spreadsheet program and save it", in.table.Unsaved.Cells...)
	if in.table.GuessedEncoding {
		found.Omit("bytes that are not UTF-8", 1, "they are read as Windows-1252; name the encoding if that is wrong")
	}
	return found, nil
}

func (in *importer) check(ctx context.Context, found *contracts.Report) error {
	var issues contracts.Issues
	var lines []string
	in.phase = "checking"
	for row, err := range in.table.Rows {
		r := in.read(row)
		if err := cmp.Or(err, ctx.Err(), in.resolve(ctx, r, false)); err != nil {
			return err
		}
		if first, taken := in.rowOfSlug[slugKey(r.Locale, r.Slug)]; taken {
			r.refuse(slugColumn, fmt.Sprintf("%q is also that of row %d", r.Slug, first))
		} else if r.Slug != "" && len(r.faults) == 0 {
			in.rowOfSlug[slugKey(r.Locale, r.Slug)] = r.row
		}
		for _, f := range r.faults {
			if !in.faulty[f.row] {
				found.Omit("rows", 1, "skipped, as asked", f.place()+": "+f.reason)
			}
			if in.faulty[f.row] = true; len(lines) < faultsInMessage {
				lines = append(lines, f.place()+": "+f.reason)
			}
			issues.Add(contracts.Path("rows", f.row, contracts.Excerpt(f.column)), contracts.IssueInvalidValue, "%s", f.reason)
		}
	}
	if len(issues) == 0 || in.SkipInvalid {
		return nil
	}
	return contracts.ValidationError.Errorf("%d of %d rows cannot be read. Mend them, or skip what is invalid.\n%s", len(in.faulty), in.rows, strings.Join(lines, "\n")).
		With(contracts.IssueDetails{Issues: issues})
}

func slugKey(locale, slug string) string { return strings.ToLower(locale) + "/" + slug }
