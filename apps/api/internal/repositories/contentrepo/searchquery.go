package contentrepo

import (
	"context"
	"fmt"
	"strings"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Find scores the most recently indexed matches, up to a limit, the latest first. Locales are in lower case.
func (r Search) Find(ctx context.Context, siteID string, collectionIDs, locales []string, query contracts.SearchQuery, limit int) (hits []contracts.SearchHit, err error) {
	inLocale := func(q *bun.SelectQuery) *bun.SelectQuery {
		if len(locales) > 0 {
			q.Where("x.locale IN (?)", bun.List(locales))
		}
		return q
	}
	conn, words := r.Conn(ctx), expression(r.Dialect, siteID, query)
	matches := inLocale(matching(conn, r.Dialect, siteID, collectionIDs, query))
	if r.Dialect == db.SQLite {
		err = matches.ColumnExpr("x.collection_id, -bm25(_pilcrow_search_words, 10, 1) AS score").OrderExpr("w.rowid DESC").Limit(int64(limit)).Scan(ctx, &hits)
		return hits, err
	}
	// Asked for the latest matches, the planner reads rows backwards, which is quick only for a common
	// word. So that is done only when the index has too many. The subquery keeps it from guessing otherwise.
	few := 16 * limit
	byIndex := inLocale(documents(conn, siteID, collectionIDs, query)).TableExpr("_pilcrow_search AS x").Where("x.? @@ (SELECT CAST(? AS TSQUERY))", searched(query), words)
	err = conn.NewRaw(`
		WITH found AS MATERIALIZED (?0), latest AS (
			(SELECT number FROM found WHERE (SELECT COUNT(*) FROM found) <= ?1 ORDER BY number DESC LIMIT ?2)
			UNION ALL (SELECT number FROM (?3) AS every WHERE (SELECT COUNT(*) FROM found) > ?1 ORDER BY number DESC LIMIT ?2))
		SELECT entry_id, collection_id, ts_rank(?5, CAST(?4 AS TSQUERY), 1) AS score FROM _pilcrow_search
		WHERE number = ANY (ARRAY(SELECT number FROM latest)) ORDER BY number DESC`,
		byIndex.ColumnExpr("x.number").Limit(int64(few)+1), few, limit, matches.ColumnExpr("x.number"), words, searched(query)).Scan(ctx, &hits)
	return hits, err
}

func documents(conn bun.IDB, siteID string, collectionIDs []string, query contracts.SearchQuery) *bun.SelectQuery {
	return conn.NewSelect().ColumnExpr("x.entry_id").Where("x.site_id = ? AND x.collection_id IN (?) AND x.is_draft = ?", siteID, bun.List(collectionIDs), query.Drafts)
}

func searched(query contracts.SearchQuery) bun.Name {
	if query.TitleOnly {
		return "title"
	}
	return "words"
}

// matching selects the ids of the entries that a query finds.
func matching(conn bun.IDB, dialect db.Dialect, siteID string, collectionIDs []string, query contracts.SearchQuery) *bun.SelectQuery {
	q, match := documents(conn, siteID, collectionIDs, query), expression(dialect, siteID, query)
	if dialect == db.Postgres {
		return q.TableExpr("_pilcrow_search AS x").Where("x.? @@ CAST(? AS TSQUERY)", searched(query), match)
	}
	if query.TitleOnly {
		match = "title : (" + match + ")"
	}
	// CROSS makes SQLite begin with the words.
	return q.TableExpr("_pilcrow_search_words AS w CROSS JOIN _pilcrow_search AS x ON x.number = w.rowid").Where("_pilcrow_search_words MATCH ?", match)
}

func expression(dialect db.Dialect, siteID string, query contracts.SearchQuery) string {
	prefix, and, or := tokenPrefix(siteID, query.Drafts), dialect.Pick(" AND ", " & "), dialect.Pick(" OR ", " | ")
	join := func(parts []string, operator string) string { return "(" + strings.Join(parts, operator) + ")" }
	word := func(w contracts.SearchWord) string {
		quoted := dialect.Pick(`"`+prefix+`%s"`, `'`+prefix+`%s'`)
		forms := []string{fmt.Sprintf(quoted, w.Prefix) + dialect.Pick("*", ":*")}
		if w.Stem != "" {
			forms = append(forms, fmt.Sprintf(quoted, w.Stem))
		}
		return join(forms, or)
	}
	return join(contracts.Map(query.Clauses, func(alternatives [][]contracts.SearchWord) string {
		return join(contracts.Map(alternatives, func(words []contracts.SearchWord) string { return join(contracts.Map(words, word), and) }), or)
	}), and)
}
