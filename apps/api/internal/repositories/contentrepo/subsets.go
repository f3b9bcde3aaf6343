package contentrepo

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// SQLite cannot guess the size of a subset, so it is counted, and that picks the join. A small one
// is looked up and sorted. A middling one is read once, and the list's own index is walked.
// A large one is only probed along that walk, which ends as soon as the page is full.
const (
	smallSubset = 1000
	largeSubset = 10_000
)

// subset selects, as x.entry_id, the entries that another table allows.
type subset struct {
	ids func() *bun.SelectQuery
	// large is the size from which it is probed, and zero for never.
	large int
}

func (r Entries) subsets(ctx context.Context, c contracts.Collection, filter contracts.EntryFilter) (all []subset) {
	conn := r.Conn(ctx)
	for _, groups := range filter.Terms {
		all = append(all, subset{func() *bun.SelectQuery { return tiedTo(conn, termTies, c, append([]string{}, groups...)) }, largeSubset})
	}
	if filter.Bylines != nil {
		all = append(all, subset{func() *bun.SelectQuery { return tiedTo(conn, bylineTies, c, filter.Bylines) }, largeSubset})
	}
	if filter.Area != nil {
		// Reading an area means reading its whole band of latitude, so there is no middling one.
		all = append(all, subset{func() *bun.SelectQuery { return inArea(conn, c, *filter.Area) }, smallSubset})
	}
	if filter.Search != nil {
		all = append(all, subset{func() *bun.SelectQuery { return matching(conn, r.Dialect, c.SiteID, []string{c.ID}, *filter.Search) }, 0})
	}
	return all
}

// valueSubsets makes subsets of the values asked of indexed fields, and returns the rest of the filter. SQLite takes
// any such value to be rare, and would read and sort all of a common one's entries where it could walk the list's own index.
func (r Entries) valueSubsets(ctx context.Context, c contracts.Collection, query contracts.EntryQuery) (rest contracts.EntryFilter, all []subset, err error) {
	if r.Dialect != db.SQLite || mixesNulls(query, query.OrderBy) {
		return query.EntryFilter, nil, nil
	}
	rest = query.EntryFilter
	rest.Conditions = nil
	for _, condition := range query.Conditions {
		if condition.Comparison != contracts.IsOneOf || !condition.Field.Indexed || condition.Field.ID == query.OrderBy.Field.ID {
			rest.Conditions = append(rest.Conditions, condition)
			continue
		}
		having := from(ctx, r.DB, c).ColumnExpr("e.id AS entry_id")
		if err := where(having, r.Dialect, condition); err != nil {
			return rest, nil, err
		}
		all = append(all, subset{func() *bun.SelectQuery {
			return r.Conn(ctx).NewSelect().TableExpr("(?) AS x", having).ColumnExpr("x.entry_id")
		}, largeSubset})
	}
	return rest, all, nil
}

// withinSubsets begins a query on the entries that all of some subsets allow.
func (r Entries) withinSubsets(ctx context.Context, c contracts.Collection, subsets []subset, onePage bool) (*bun.SelectQuery, error) {
	q := from(ctx, r.DB, c)
	for _, s := range subsets {
		var size int
		if r.Dialect == db.SQLite && onePage {
			if err := r.Conn(ctx).NewRaw("SELECT COUNT(*) FROM (?)", s.ids().Limit(int64(max(s.large, smallSubset)))).Scan(ctx, &size); err != nil {
				return nil, err
			}
		}
		// A plus keeps SQLite from looking the ids up.
		switch {
		case size < smallSubset:
			q.Where("e.id IN (?)", s.ids())
		case size < s.large || s.large == 0:
			q.Where("+e.id IN (?)", s.ids())
		default:
			q.Where("EXISTS (?)", s.ids().Where("x.entry_id = +e.id"))
		}
	}
	return q, nil
}
