package tabular

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/packages/sheets"
	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// record is a row, read.
type record struct {
	intake.Arrival
	row int
	// id is set if the row has one of ours.
	id string
	// alias knows a row with neither id nor slug by its cells, however they are meant.
	alias             string
	terms, references map[string][]string
	bylines           []string
	faults            []fault
	notes             contracts.Report
}

type fault struct {
	row            int
	column, reason string
}

func (f fault) place() string {
	if f.column == "" {
		return fmt.Sprint("row ", f.row)
	}
	return fmt.Sprintf("row %d, column %q", f.row, contracts.Excerpt(f.column))
}

func (r *record) refuse(column string, reason any) {
	r.faults = append(r.faults, fault{r.row, column, fmt.Sprint(reason)})
}

// cells returns a row's, with those of the objects in which the API nests an entry's parts.
func (in *importer) cells(row sheets.Row) (cells []sheets.Cell) {
	for _, cell := range row.Cells {
		prefix, nests := map[string]string{"data": "", "references": "", "seo": seoPrefix, "terms": termsPrefix, "taxonomies": termsPrefix}[cell.Column]
		if !nests || cell.JSON == nil || cell.JSON[0] != '{' || in.heading.target(cell.Column) != "" {
			cells = append(cells, cell)
			continue
		}
		for _, part := range sheets.Members(cell.JSON) {
			part.Column = prefix + part.Column
			cells = append(cells, part)
		}
	}
	return cells
}

// read needs nothing of the site but its schema, so a row always reads the same.
func (in *importer) read(row sheets.Row) *record {
	r := &record{row: row.Number, terms: map[string][]string{}, references: map[string][]string{}}
	r.Collection, r.Data, r.Status, r.Locale = in.c.Slug, contracts.Data{}, contracts.Draft, in.c.Locales.Default()
	if row.Fault != "" {
		r.refuse("", row.Fault)
		return r
	}
	filledBy, said, texts := map[string]string{}, []string{}, []string{}
	for _, cell := range in.cells(row) {
		target := in.heading.target(cell.Column)
		if other, twice := filledBy[target]; twice && target != "" {
			r.refuse(cell.Column, fmt.Sprintf("it and the column %q both fill %s; rename one, or leave it out", contracts.Excerpt(other), target))
		} else if err := in.fill(r, target, in.followLink(r, target, cell)); err != nil {
			r.refuse(cell.Column, err)
		}
		texts = append(texts, cell.Text)
		if filledBy[target] = cell.Column; !cell.IsBlank() && (target == "" || target == idColumn) {
			said = append(said, loosely(cell.Column)+"="+cell.Text)
		}
	}
	for _, f := range in.c.Stored {
		if _, has := filledBy[f.Slug]; !has && f.NeedsValue() && f.DefaultValue == nil {
			r.refuse(f.Slug, "it is required, and the file has no such column")
		}
	}
	if r.Status == contracts.Scheduled && !r.ScheduledAt.After(in.Now()) {
		r.Status = contracts.Draft
		r.notes.Omit("schedules", 1, scheduledColumn+" is missing or has passed, so these rows are drafts", fmt.Sprint("row ", r.row))
	}
	r.Name = intake.Named(in.c.TitleOf(r.Data), r.Slug, fmt.Sprint("row ", r.row))
	// A row with neither id nor slug is known by all that it says.
	values, _ := contracts.EncodeJSON([]any{r.Data, r.terms, r.references, r.bylines, r.PublishedAt, contracts.Distinct(said)}) // checked JSON always encodes
	r.Origin = intake.Origin("row", in.c.ID, r.Locale, cmp.Or(r.id, r.Slug, string(values)))
	if r.id+r.Slug == "" {
		r.alias = intake.Origin(append([]string{"cells", in.c.ID, fmt.Sprint(r.row)}, texts...)...)
	}
	return r
}

// followLink puts a cell's link in the place of its text, if its field wants an address and the text is none. It names the one that is lost.
func (in *importer) followLink(r *record, target string, cell sheets.Cell) sheets.Cell {
	if cell.Link == "" || target == "" {
		return cell
	}
	f, _ := in.c.Field(target)
	text, row, column := strings.TrimSpace(cell.Text), fmt.Sprintf("row %d: ", r.row), contracts.Excerpt(cell.Column)
	says := bareAddress(text) == bareAddress(cell.Link)
	if (f.Type == "url" || fieldtypes.IsFile(f.FieldOptions)) && !fieldtypes.IsLink(text) && fieldtypes.IsLink(cell.Link) {
		if !says && text != "" {
			r.notes.Omit("the texts of links in the column "+column, 1, "the field has the address", row+contracts.Excerpt(text))
		}
		return sheets.Cell{Column: cell.Column, Text: cell.Link}
	}
	if !says {
		r.notes.Omit("links in the column "+column, 1, "only their text is kept", fmt.Sprintf("%s%.200s", row, cell.Link))
	}
	return cell
}

// bareAddress leaves off what a spreadsheet program adds when it makes a link of what was typed.
func bareAddress(address string) string {
	for _, scheme := range []string{"https://", "http://", "mailto:"} {
		address = strings.TrimPrefix(address, scheme)
	}
	return strings.TrimSuffix(address, "/")
}

func (in *importer) fill(r *record, target string, cell sheets.Cell) (err error) {
	if f, isField := in.c.Field(target); isField {
		return in.fillField(r, f, cell)
	}
	text := strings.TrimSpace(cell.Text)
	if cell.IsBlank() || text == "" {
		return nil
	}
	var issues contracts.Issues
	if issues.CheckText("it", cell.Text, contracts.MaxBodyBytes); len(issues) > 0 && target != "" {
		return issues.Err()
	}
	switch taxonomy, isTerms := strings.CutPrefix(target, termsPrefix); {
	case isTerms:
		r.terms[taxonomy] = listOf(cell)
	case strings.HasPrefix(target, seoPrefix):
		return fillSEO(r, target, cell)
	case slices.Contains(timeColumns(), target):
		return in.fillTime(r, target, cell)
	case target == bylinesColumn:
		r.bylines = listOf(cell)
	case target == idColumn && contracts.IsID(text):
		r.id = text
	case target == idColumn:
		r.notes.Omit("ids", 1, "entries get their own; a field can keep the old ones")
	case target == groupColumn:
		r.Group = intake.Origin("rows", in.c.ID, "translations", text)
	case target == localeColumn:
		if locale := strings.ReplaceAll(text, "_", "-"); !strings.EqualFold(locale, r.Locale) {
			r.Locale = in.c.Locales.Admit(locale, &issues)
		}
	case target == slugColumn:
		if r.Slug, err = slugs.Normalize(text), slugs.Check(text); err != nil {
			return fmt.Errorf("%q %w", contracts.Excerpt(text), err)
		} else if content.IsReservedSlug(r.Slug) {
			return fmt.Errorf("%q is reserved", text)
		}
	case target == statusColumn:
		if status := contracts.Status(strings.ToLower(text)); status == contracts.Published || status == contracts.Scheduled {
			r.Status = status
		} else if status != contracts.Draft {
			r.notes.Omit("the status "+contracts.Excerpt(text), 1, "these rows are drafts", fmt.Sprint("row ", r.row))
		}
	}
	return issues.Err()
}

// fillField leaves a blank with no value, unless the field needs one and has a default.
func (in *importer) fillField(r *record, f contracts.Field, cell sheets.Cell) (err error) {
	isBlank := cell.IsBlank() || !fieldtypes.IsPlainText(f.Type) && strings.TrimSpace(cell.Text) == "" && (f.Type != "json" || cell.JSON == nil)
	switch {
	case f.Storage == contracts.StoreLinks:
		if !isBlank {
			r.references[f.Slug] = listOf(cell)
		}
		return nil
	case isBlank && f.NeedsValue() && f.DefaultValue != nil:
		return nil
	case !isBlank:
		if r.Data[f.Slug], err = in.value(&r.notes, fmt.Sprint("row ", r.row), f, cell); err != nil {
			delete(r.Data, f.Slug)
			return err
		}
	}
	var issues contracts.Issues
	r.Data[f.Slug] = fieldtypes.Parse(f.FieldOptions, f.Slug, r.Data[f.Slug], &issues)
	if err = issues.Err(); err != nil && !isBlank {
		err = fmt.Errorf("%q: %w", contracts.Excerpt(cell.Text), err)
	}
	return err
}

func (in *importer) fillTime(r *record, target string, cell sheets.Cell) error {
	instant, err := in.instant(cell)
	switch at := contracts.TimeOf(instant); target {
	case createdColumn:
		r.CreatedAt = at.String()
	case publishedColumn:
		r.PublishedAt = at.String()
	case updatedColumn:
		r.UpdatedAt = at
	default:
		r.ScheduledAt = at
	}
	return err
}

func fillSEO(r *record, target string, cell sheets.Cell) error {
	r.SEO = cmp.Or(r.SEO, new(content.SEOPatch))
	texts := map[string]*contracts.Opt[string]{"seo.title": &r.SEO.Title, "seo.description": &r.SEO.Description, "seo.image": &r.SEO.Image, "seo.canonical": &r.SEO.Canonical}
	if text := texts[target]; text != nil {
		*text = contracts.Some(cell.Text)
		return nil
	}
	hidden, err := truthOf(cell)
	r.SEO.NoIndex = &hidden
	return err
}

// resolve finds the files and the entries of other collections that a record names.
func (in *importer) resolve(ctx context.Context, r *record, fetch bool) error {
	r.References = map[string][]string{}
	for _, f := range in.c.Fields {
		var err error
		if fieldtypes.IsFile(f.FieldOptions) && r.Data[f.Slug] != nil {
			r.Data[f.Slug], err = in.file(ctx, &r.notes, r.Data[f.Slug], fetch)
		} else if keys := r.references[f.Slug]; len(keys) > 0 && !in.isOwn(f) {
			r.References[f.Slug], err = in.targets(ctx, f, keys, r.Locale)
		}
		if contracts.NotFound.Matches(err) {
			r.refuse(f.Slug, err)
		} else if err != nil {
			return err
		}
	}
	return nil
}

// isOwn reports whether a reference may name another row of the file.
func (in *importer) isOwn(f contracts.Field) bool { return f.Rules().TargetCollection == in.c.Slug }

// targets turns slugs or ids into ids.
func (in *importer) targets(ctx context.Context, f contracts.Field, keys []string, locale string) (ids []string, err error) {
	for _, key := range keys {
		ref := contracts.EntryRef{Collection: f.Rules().TargetCollection, Key: key, Locale: locale}
		entry, found, err := in.Entry(ctx, ref)
		if ref.Locale = ""; !found && err == nil {
			entry, found, err = in.Entry(ctx, ref)
		}
		if !found || entry.InTrash() {
			return nil, cmp.Or[error](err, contracts.NotFound.Errorf("%q is no slug or id in %s; import that first", contracts.Excerpt(key), ref.Collection))
		}
		ids = append(ids, entry.ID)
	}
	return ids, nil
}
