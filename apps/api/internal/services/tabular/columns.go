// Package tabular moves one collection's entries in and out as rows: CSV, XLSX and JSON Lines.
package tabular

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// What a column can fill, besides a field. No field can have one of these names.
const (
	idColumn        = "id"
	slugColumn      = "slug"
	statusColumn    = "status"
	localeColumn    = "locale"
	groupColumn     = "translation_group"
	createdColumn   = "created_at"
	updatedColumn   = "updated_at"
	publishedColumn = "published_at"
	scheduledColumn = "scheduled_at"
	bylinesColumn   = "bylines"
	termsPrefix     = "terms."
	seoPrefix       = "seo."
)

func timeColumns() []string {
	return []string{createdColumn, updatedColumn, publishedColumn, scheduledColumn}
}

// columnsOf lists all that rows of a collection can have, in the order of an export.
func columnsOf(c contracts.Collection, taxonomies []contracts.Taxonomy) []string {
	columns := append([]string{idColumn, slugColumn, statusColumn}, contracts.Map(c.Fields, func(f contracts.Field) string { return f.Slug })...)
	for _, t := range taxonomies {
		if !slices.Contains(columns, termsPrefix+t.Name) {
			columns = append(columns, termsPrefix+t.Name)
		}
	}
	if columns = append(columns, bylinesColumn); c.HasSEO {
		columns = append(columns, "seo.title", "seo.description", "seo.image", "seo.canonical", "seo.noIndex")
	}
	return slices.Concat(columns, []string{localeColumn, groupColumn}, timeColumns())
}

// heading finds what a column fills by its name: as it is written, else whatever its case and punctuation.
type heading struct{ exact, loose map[string]string }

func loosely(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r) {
			return r
		}
		return -1
	}, contracts.Fold(name))
}

func newHeading(c contracts.Collection, taxonomies []contracts.Taxonomy, chosen map[string]string) (heading, error) {
	h, columns := heading{maps.Collect(maps.All(chosen)), map[string]string{}}, columnsOf(c, taxonomies)
	for name, target := range chosen {
		if target != "" && !slices.Contains(columns, target) {
			return h, contracts.Invalid("columns."+contracts.Excerpt(name), "must be empty, or one of: %s", strings.Join(columns, ", "))
		}
	}
	// The first claim to a name stands.
	claim := func(name, target string) {
		if _, taken := h.exact[name]; !taken {
			h.exact[name] = target
		}
		if key := loosely(name); key != "" && h.loose[key] == "" {
			h.loose[key] = target
		}
	}
	for _, column := range columns {
		claim(column, column)
	}
	for _, f := range c.Fields {
		claim(f.Label, f.Slug)
	}
	for _, t := range taxonomies {
		for _, name := range []string{t.Name, t.Label, t.LabelSingular} {
			claim(name, termsPrefix+t.Name)
		}
	}
	for name, target := range map[string]string{"author": bylinesColumn, "authors": bylinesColumn, "byline": bylinesColumn, "language": localeColumn} {
		claim(name, target)
	}
	return h, nil
}

func (h heading) target(name string) string {
	if target, known := h.exact[strings.TrimSpace(name)]; known {
		return target
	}
	return h.loose[loosely(name)]
}
