package contentrepo

import (
	"slices"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// mixesNulls is false where a key is null in none of a query's entries, or in all. Saying nothing of nulls there lets an index serve the query.
func mixesNulls(query contracts.EntryQuery, by contracts.Operand) bool {
	settles := func(c contracts.Condition) bool {
		return c.Key == by.Key && c.Field.ID == by.Field.ID && (c.Comparison == contracts.IsNull || c.Comparison == contracts.IsNotNull)
	}
	return by.Key != contracts.ByCreatedAt && by.Key != contracts.ByUpdatedAt && by.Key != contracts.ByDeletedAt &&
		(by.Key != contracts.ByPublishedAt || query.Status != contracts.Published) && !slices.ContainsFunc(query.Conditions, settles)
}

// indexedParts splits a sort by an indexed field into the entries that have a value, and then the rest. Its index serves
// each part. For the whole, PostgreSQL would sort every row to put nulls last, and neither database could seek to a cursor.
func indexedParts(query contracts.EntryQuery) []contracts.EntryQuery {
	if !query.OrderBy.Field.Indexed || len(query.ThenBy) > 0 || query.Offset > 0 || !mixesNulls(query, query.OrderBy) {
		return []contracts.EntryQuery{query}
	}
	part := func(comparison contracts.Comparison) contracts.EntryQuery {
		part := query
		part.Conditions = append(slices.Clip(query.Conditions), contracts.Condition{Operand: query.OrderBy, Comparison: comparison})
		return part
	}
	valued, rest := part(contracts.IsNotNull), part(contracts.IsNull)
	if query.After != nil && contracts.NoValue(query.After.Values[0]) {
		return []contracts.EntryQuery{rest}
	}
	rest.After = nil
	return []contracts.EntryQuery{valued, rest}
}

func directionOf(descending bool) (order, beyond string) {
	if descending {
		return " DESC", " < "
	}
	return " ASC", " > "
}

// order puts nulls last, and breaks ties by id in the direction of the last key.
func order(q *bun.SelectQuery, query contracts.EntryQuery) *bun.SelectQuery {
	var direction string
	for _, key := range query.SortKeys() {
		if direction, _ = directionOf(key.Descending); mixesNulls(query, key.Operand) {
			q.OrderExpr("?"+direction+" NULLS LAST", operandColumn(key.Operand))
		} else {
			q.OrderExpr("?"+direction, operandColumn(key.Operand))
		}
	}
	return q.OrderExpr("e.id" + direction)
}

// startAfter keeps what comes after the query's position: by the first key, or equal in that and after it by the rest.
func startAfter(q *bun.SelectQuery, query contracts.EntryQuery) error {
	if query.After == nil {
		return nil
	}
	keys := query.SortKeys()
	_, beyond := directionOf(keys[len(keys)-1].Descending)
	rest := bun.SafeQuery("e.id"+beyond+"?", query.After.ID)
	for i, key := range slices.Backward(keys) {
		value, err := toSQL(key.Storage(), query.After.Values[i])
		if err != nil {
			return err
		}
		_, beyond := directionOf(key.Descending)
		test := "?0" + beyond + "?1 OR ?0 = ?1 AND (?2)"
		if i == len(keys)-1 {
			test = "(?0, e.id)" + beyond + "(?1, ?3)" // as a row, which an index can seek to
		}
		if value == nil {
			test = "?0 IS NULL AND (?2)"
		} else if mixesNulls(query, key.Operand) {
			test += " OR ?0 IS NULL"
		}
		rest = bun.SafeQuery(test, operandColumn(key.Operand), value, rest, query.After.ID)
	}
	q.Where("?", rest)
	return nil
}

func operandColumn(operand contracts.Operand) bun.Ident {
	name, builtIn := map[contracts.EntryKey]bun.Ident{
		contracts.ByCreatedAt: "e.created_at", contracts.ByUpdatedAt: "e.updated_at", contracts.ByLiveUpdatedAt: "e.live_updated_at",
		contracts.ByPublishedAt: "e.published_at", contracts.ByScheduledAt: "e.scheduled_at", contracts.ByDeletedAt: "e.deleted_at",
		contracts.ByTitle: "e.title_key", contracts.BySlug: "e.slug",
	}[operand.Key]
	if !builtIn {
		return column(operand.Field)
	}
	return name
}
