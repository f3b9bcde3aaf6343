package contentrepo

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// isLive is spelt as the partial index has it.
const isLive = "e.status = 'published' AND e.deleted_at IS NULL"

// Live is Entries for delivery, outside any transaction. It reads only published entries and the columns that readers
// are shown, with each entry's ties in the same query, and the commonest reads by prepared statements.
type Live struct{ Entries }

// NewLive returns the reader.
func NewLive(d *db.DB) Live { return Live{Entries{DB: d, forReaders: true}} }

// ByID implements entries.Reader.
func (r Live) ByID(ctx context.Context, c contracts.Collection, id string) (contracts.Entry, bool, error) {
	return firstOf(r.prepared(ctx, c, nil, "e.id = $2", id))
}

// BySlug implements entries.Reader.
func (r Live) BySlug(ctx context.Context, c contracts.Collection, slug, locale string) ([]contracts.Entry, error) {
	if locale == "" {
		return r.prepared(ctx, c, nil, "e.slug = $2 ORDER BY lower(e.locale)", slug)
	}
	return r.prepared(ctx, c, nil, "e.slug = $2 AND lower(e.locale) = lower($3)", slug, locale)
}

// List implements entries.Reader.
func (r Live) List(ctx context.Context, c contracts.Collection, query contracts.EntryQuery) ([]contracts.Entry, *contracts.EntryPosition, error) {
	if !query.IsNewestPublished() {
		return r.Entries.List(ctx, c, query)
	}
	page, args, locale := paging{size: query.Limit, limit: "$2", picked: "TRUE"}, []any{query.Limit}, "lower(e.locale) = lower($3)"
	if r.Dialect == db.Postgres {
		// It would plan a statement anew each time if the limit were an argument.
		page.limit, args, locale = strconv.Itoa(query.Limit), nil, "lower(e.locale) = lower($2)"
	}
	if query.Locale != "" {
		page.picked, args = locale, append(args, query.Locale)
	}
	entries, err := r.prepared(ctx, c, &page, page.picked+" ORDER BY e.published_at DESC, e.id DESC LIMIT "+page.limit, args...)
	if err != nil || !page.more {
		return entries, nil, err
	}
	last := entries[len(entries)-1]
	return entries, &contracts.EntryPosition{Values: []json.RawMessage{contracts.JSONString(last.PublishedAt.String())}, ID: last.ID}, nil
}

// paging has the index say whether more follow a page, which is cheaper than reading one more entry.
type paging struct {
	size          int
	limit, picked string
	more          bool
}

func (r Live) prepared(ctx context.Context, c contracts.Collection, page *paging, condition string, args ...any) (entries []contracts.Entry, err error) {
	var query strings.Builder
	query.Grow(1024)
	write := func(parts ...string) {
		for _, part := range parts {
			query.WriteString(part)
		}
	}
	from, partsOf, expected := ` FROM "`+c.Table+`" AS e WHERE e.site_id = $1 AND `+isLive+" AND ", liveValues, 1
	if write("SELECT ", liveColumns(r.Dialect, c)); page != nil {
		write(", (SELECT 1", from, page.picked, " ORDER BY e.published_at DESC LIMIT 1 OFFSET ", page.limit, ") IS NOT NULL AS more")
		partsOf, expected = func(e *contracts.Entry) []any { return append(liveValues(e), &page.more) }, page.size
	}
	for i := range c.Stored {
		// PostgreSQL refuses a prepared statement whose column has changed type, so the type is part of its text.
		write(`, e."`, c.Stored[i].Column, `" /* `, string(c.Stored[i].Storage), " */")
	}
	write(from, condition)
	err = r.Prepared(ctx, query.String(), append([]any{c.SiteID}, args...), func(rows *sql.Rows) (err error) {
		entries, _, err = scanEntries(rows, c, partsOf, nil, expected)
		return err
	})
	return entries, err
}

func liveColumns(dialect db.Dialect, c contracts.Collection) string {
	joined := dialect.Pick("group_concat(json_array(x.sort_order, x.target, x.label))", "string_agg(json_build_array(x.sort_order, x.target, x.label)::text, ',')")
	ofEntry := " AS x WHERE x.site_id = e.site_id AND x.collection_id = '" + c.ID + "' AND x.entry_id = e.id)"
	return "id, slug, locale, translation_group, author_id, published_at, live_updated_at, seo, " +
		"(SELECT " + joined + " FROM " + termTies + ofEntry + " AS terms, (SELECT " + joined + " FROM " + bylineTies + ofEntry + " AS bylines"
}

// liveValues points at the parts of an entry, in the order of liveColumns.
func liveValues(e *contracts.Entry) []any {
	e.Status, e.Ties.Known = contracts.Published, true
	return []any{
		&e.ID, &e.Slug, &e.Locale, &e.TranslationGroup, &e.AuthorID, &e.PublishedAt, &e.LiveUpdatedAt, &e.SEO,
		(*tieList)(&e.Ties.Terms), (*tieList)(&e.Ties.Bylines),
	}
}

type tieList []contracts.Tie

// Scan implements sql.Scanner.
func (l *tieList) Scan(source any) error {
	*l = nil
	if text, given := source.(string); given {
		gjson.Parse("[" + text + "]").ForEach(func(_, tie gjson.Result) bool {
			parts := tie.Array()
			*l = append(*l, contracts.Tie{SortOrder: int(parts[0].Int()), Target: parts[1].Str, Label: parts[2].Str})
			return true
		})
		slices.SortFunc(*l, func(a, b contracts.Tie) int { return cmp.Compare(a.SortOrder, b.SortOrder) })
	}
	return nil
}
