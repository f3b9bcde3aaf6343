package tabular

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/packages/sheets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Export writes the entries of a collection that the actor may read, in a form that Import reads back unchanged.
func Export(ctx context.Context, site *intake.Site, who contracts.Actor, collection string, format contracts.ImportFormat, w io.Writer) (done contracts.Exported, err error) {
	c, all, err := site.Content.Outgoing(ctx, who, collection, &done.NotExported)
	if err != nil {
		return done, err
	}
	taxonomies, err := site.Taxonomies.Taxonomies.All(ctx, who.SiteID)
	if err != nil {
		return done, err
	}
	columns := columnsOf(c, taxonomies)
	var roles int
	err = sheets.Write(w, sheets.Format(format), columns, func(yield func([]sheets.Cell, error) bool) {
		done.Entries, roles = 0, 0
		for e, err := range all {
			if err == nil {
				err = addAddresses(ctx, site, c, e.Data)
			}
			done.Entries, roles = done.Entries+1, roles+len(contracts.Where(e.Credits, func(credit contracts.Credit) bool { return credit.RoleLabel != "" }))
			values := valuesOf(e)
			if !yield(contracts.Map(columns, func(column string) sheets.Cell { return cellOf(c, column, values[column]) }), err) {
				return
			}
		}
	})
	done.NotExported.Add("the roles of credits", roles, "a row names only the bylines")
	return done, refusalOf(err)
}

// addAddresses lets another site fetch the files that fields name.
func addAddresses(ctx context.Context, site *intake.Site, c contracts.Collection, data contracts.Data) error {
	for _, f := range c.Stored {
		if id := gjson.GetBytes(data[f.Slug], "id").Str; fieldtypes.IsFile(f.FieldOptions) && id != "" {
			addresses, err := site.Media.Addresses(ctx, c.SiteID, id)
			if err == nil && addresses[id] != "" {
				data[f.Slug], err = sjson.SetBytes(slices.Clone(data[f.Slug]), "url", addresses[id])
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func valuesOf(e content.Outgoing) contracts.Data {
	lists := map[string][]string{}
	for _, term := range e.Terms {
		lists[termsPrefix+term.Taxonomy] = append(lists[termsPrefix+term.Taxonomy], term.Slug)
	}
	for _, credit := range e.Credits {
		lists[bylinesColumn] = append(lists[bylinesColumn], credit.Byline.Slug)
	}
	for slug, targets := range e.References {
		lists[slug] = contracts.Map(targets, func(target contracts.Entry) string { return cmp.Or(string(target.Slug), target.ID) })
	}
	parts := map[string]any{
		idColumn: e.ID, slugColumn: e.Slug, statusColumn: e.Status, localeColumn: e.Locale, groupColumn: e.TranslationGroup,
		createdColumn: e.CreatedAt, updatedColumn: e.UpdatedAt, publishedColumn: e.PublishedAt, scheduledColumn: e.ScheduledAt,
		"seo.title": e.SEO.Title, "seo.description": e.SEO.Description, "seo.image": e.SEO.Image, "seo.canonical": e.SEO.Canonical, "seo.noIndex": e.SEO.NoIndex,
	}
	for column, list := range lists {
		parts[column] = list
	}
	values := contracts.Data{}
	for column, part := range parts {
		values[column], _ = contracts.EncodeJSON(part) // texts and times always encode
	}
	for slug, value := range e.Data {
		values[slug] = value
	}
	return values
}

func cellOf(c contracts.Collection, column string, value json.RawMessage) sheets.Cell {
	if contracts.NoValue(value) {
		return sheets.Cell{}
	}
	f, _ := c.Field(column)
	cell, parsed := sheets.Cell{JSON: value, Text: string(value)}, gjson.ParseBytes(value)
	switch {
	case f.Storage == contracts.StoreJSON && f.Type != "multiSelect":
	case parsed.Type == gjson.Number:
		cell.Number = parsed.Raw
	case parsed.Type == gjson.String:
		cell.Text = parsed.Str
	case parsed.IsArray():
		// A list stays JSON unless its plain form reads back as the same.
		items := contracts.Map(parsed.Array(), gjson.Result.String)
		if plain := strings.Join(items, ", "); len(items) > 0 && slices.Equal(listOf(sheets.Cell{Text: plain}), items) && (len(items) == 1 || !isOption(f, optionOf(f, plain))) {
			cell.Text = plain
		}
	}
	return cell
}
