package contentrepo

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// List returns a page of entries, and the position to go on from when there are more.
func (r Entries) List(ctx context.Context, c contracts.Collection, query contracts.EntryQuery) ([]contracts.Entry, *contracts.EntryPosition, error) {
	var entries []contracts.Entry
	var sortValues [][]json.RawMessage
	for _, part := range indexedParts(query) {
		if part.Limit -= len(entries); part.Limit < 0 {
			break
		}
		found, values, err := r.pageAndOne(ctx, c, part)
		if err != nil {
			return nil, nil, err
		}
		entries, sortValues = append(entries, found...), append(sortValues, values...)
	}
	for i := 0; query.Placed && i < len(entries); i++ {
		entries[i].Position = &contracts.EntryPosition{Values: sortValues[i], ID: entries[i].ID}
	}
	if len(entries) <= query.Limit {
		return entries, nil, nil
	}
	last := query.Limit - 1
	return entries[:query.Limit], &contracts.EntryPosition{Values: sortValues[last], ID: entries[last].ID}, nil
}

// pageAndOne reads an entry past the query's limit, which tells whether more follow.
func (r Entries) pageAndOne(ctx context.Context, c contracts.Collection, query contracts.EntryQuery) ([]contracts.Entry, [][]json.RawMessage, error) {
	filter, byValue, err := r.valueSubsets(ctx, c, query)
	if err != nil {
		return nil, nil, err
	}
	q, err := r.filtered(ctx, c, filter, true, byValue...)
	if err == nil {
		err = startAfter(order(q, query), query)
	}
	if err != nil {
		return nil, nil, err
	}
	if q.Limit(int64(query.Limit) + 1); query.Offset > 0 {
		// The rows before a numbered page are passed over in the index, and not read.
		q = order(from(ctx, r.DB, c).Where("e.id IN (?)", q.ColumnExpr("e.id").Offset(int64(query.Offset))), query)
	}
	return r.read(ctx, c, q, query.SortKeys()...)
}

// Count is the number of entries that a query picks, on all its pages from its position on.
func (r Entries) Count(ctx context.Context, c contracts.Collection, query contracts.EntryQuery) (count int, err error) {
	q, err := r.filtered(ctx, c, query.EntryFilter, false)
	if err == nil {
		err = cmp.Or(startAfter(q, query), q.ColumnExpr("COUNT(*)").Scan(ctx, &count))
	}
	return count, err
}

func (r Entries) filtered(ctx context.Context, c contracts.Collection, filter contracts.EntryFilter, onePage bool, more ...subset) (*bun.SelectQuery, error) {
	q, err := r.withinSubsets(ctx, c, append(r.subsets(ctx, c, filter), more...), onePage)
	if err != nil {
		return nil, err
	}
	withFallbacks(q, c, filter)
	if filter.Uncredited {
		q.Where("NOT EXISTS (?)", tiedTo(r.Conn(ctx), bylineTies, c, nil).Where("x.entry_id = e.id"))
	}
	if filter.InTrash {
		q.Where("e.deleted_at IS NOT NULL")
	} else {
		q.Where("e.deleted_at IS NULL")
	}
	if filter.Status != "" {
		q.Where("e.status = ?", filter.Status)
	}
	if filter.AuthorID != "" {
		q.Where("e.author_id = ?", filter.AuthorID)
	}
	if filter.Words != "" {
		q.Where("? OR ?", r.Dialect.Contains("e.title_key", filter.Words), r.Dialect.Contains("lower(e.slug)", filter.Words))
	}
	for _, condition := range filter.Conditions {
		if err := where(q, r.Dialect, condition); err != nil {
			return nil, err
		}
	}
	return q, nil
}

func withFallbacks(q *bun.SelectQuery, c contracts.Collection, filter contracts.EntryFilter) {
	if len(filter.Fallbacks) == 0 {
		inLocale(q, filter.Locale)
		return
	}
	q.WhereGroup(" AND ", func(q *bun.SelectQuery) *bun.SelectQuery {
		better := []string{strings.ToLower(filter.Locale)}
		q.Where("lower(e.locale) = ?", better[0])
		for _, locale := range filter.Fallbacks {
			q.WhereOr(`lower(e.locale) = ? AND NOT EXISTS (SELECT 1 FROM ? AS o WHERE o.site_id = e.site_id AND o.translation_group = e.translation_group
				AND lower(o.locale) IN (?) AND o.status = 'published' AND o.deleted_at IS NULL)`, locale, bun.Name(c.Table), bun.List(slices.Clone(better)))
			better = append(better, locale)
		}
		return q
	})
}

func where(q *bun.SelectQuery, dialect db.Dialect, condition contracts.Condition) (err error) {
	values := make([]any, len(condition.Values))
	for i, value := range condition.Values {
		if values[i], err = toSQL(condition.Storage(), value); err != nil {
			return err
		}
	}
	test, known := map[contracts.Comparison]string{
		contracts.IsNotNull: "?0 IS NOT NULL", contracts.IsNot: "?0 IS NULL OR ?0 <> ?1", contracts.Contains: dialect.Pick("instr", "strpos") + "(?0, ?1) > 0",
		contracts.IsNull: "?0 IS NULL", contracts.IsOneOf: "?0 IN (?1)",
		contracts.IsAbove: "?0 > ?1", contracts.IsAtLeast: "?0 >= ?1", contracts.IsBelow: "?0 < ?1", contracts.IsAtMost: "?0 <= ?1",
	}[condition.Comparison]
	if !known {
		return fmt.Errorf("unknown comparison %q", condition.Comparison)
	}
	q.Where(test, operandColumn(condition.Operand), bun.List(values))
	return nil
}
