package contentrepo

import (
	"slices"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// nullable is false where there can be no nulls. Leaving them out there lets an index serve the query.
func nullable(query contracts.EntryQuery, key contracts.EntryKey) bool {
	return key != contracts.ByCreatedAt && key != contracts.ByUpdatedAt && key != contracts.ByDeletedAt &&
		(key != contracts.ByPublishedAt || query.Status != contracts.Published)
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
		if direction, _ = directionOf(key.Descending); nullable(query, key.Key) {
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
		} else if nullable(query, key.Key) {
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
