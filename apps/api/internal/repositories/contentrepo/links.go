package contentrepo

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Links holds the references between entries.
type Links struct{ *db.DB }

type linkRow struct {
	SiteID, RelationID, Parent, Child string
	SortOrder                         int
}

func (r Links) table() db.Table[linkRow] { return db.Table[linkRow]{DB: r.DB, Name: "_pilcrow_links"} }

// From returns the links of some groups at an end: a parent's children in their order, a child's parents oldest first.
func (r Links) From(ctx context.Context, end contracts.End, groups []string, limit int) (links []contracts.Link, err error) {
	order := "parent"
	if end.Side == contracts.Parent {
		order = "sort_order"
	}
	const picked = "FROM _pilcrow_links WHERE site_id = ?2 AND relation_id = ?3 AND ?0 IN (?4)"
	query := "SELECT ?0 AS own, ?1 AS other " + picked + " ORDER BY ?5"
	if limit > 0 {
		query = "SELECT own, other FROM (SELECT ?0 AS own, ?1 AS other, ROW_NUMBER() OVER (PARTITION BY ?0 ORDER BY ?5) AS place " + picked + ") AS l WHERE place <= ?6 ORDER BY place"
	}
	err = r.Conn(ctx).NewRaw(query, bun.Name(end.Side), bun.Name(end.Side.Other()), end.SiteID, end.ID, bun.List(groups), bun.Name(order), limit).Scan(ctx, &links)
	return links, err
}

// Set makes others the links of a group. A child goes to the end of a new parent's list, and keeps its place in an old one's.
func (r Links) Set(ctx context.Context, end contracts.End, group string, others []string) error {
	// The empty string keeps the list from being empty, which would match nothing.
	_, err := r.table().Delete(ctx, "site_id = ? AND relation_id = ? AND ? = ? AND ? NOT IN (?)",
		end.SiteID, end.ID, bun.Name(end.Side), group, bun.Name(end.Side.Other()), bun.List(append([]string{""}, others...)))
	for i := 0; err == nil && i < len(others); i++ {
		if end.Side == contracts.Parent {
			err = r.table().Save(ctx, "relation_id, parent, child", linkRow{end.SiteID, end.ID, group, others[i], i})
			continue
		}
		_, err = r.Conn(ctx).ExecContext(ctx, `
			INSERT INTO _pilcrow_links (site_id, relation_id, parent, child, sort_order)
			VALUES (?0, ?1, ?2, ?3, (SELECT COALESCE(MAX(sort_order), -1) + 1 FROM _pilcrow_links WHERE site_id = ?0 AND relation_id = ?1 AND parent = ?2))
			ON CONFLICT DO NOTHING`, end.SiteID, end.ID, others[i], group)
	}
	return err
}

// Counts returns the number of links in each of a site's relations.
func (r Links) Counts(ctx context.Context, siteID string) (map[string]int, error) {
	return db.CountBy(ctx, r.Conn(ctx).NewSelect().Table("_pilcrow_links").
		Where("site_id = ?0 AND relation_id IN (SELECT id FROM _pilcrow_relations WHERE site_id = ?0)", siteID), "relation_id")
}

// Overfull returns some of the groups at an end that have more links than limit.
func (r Links) Overfull(ctx context.Context, end contracts.End, limit int) (groups []string, err error) {
	err = r.Conn(ctx).NewRaw("SELECT ?0 FROM _pilcrow_links WHERE site_id = ?1 AND relation_id = ?2 GROUP BY ?0 HAVING COUNT(*) > ?3 ORDER BY ?0 LIMIT ?4",
		bun.Name(end.Side), end.SiteID, end.ID, limit, maxOffenders).Scan(ctx, &groups)
	return groups, err
}
