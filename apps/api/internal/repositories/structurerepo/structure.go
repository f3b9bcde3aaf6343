// Package structurerepo stores what surrounds a site's entries: taxonomies, bylines, menus, redirects, sections, widgets and comments.
package structurerepo

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Taxonomies holds the definitions of taxonomies, under their names.
func Taxonomies(d *db.DB) db.Shelf[contracts.Taxonomy] {
	return db.NewShelf[contracts.Taxonomy](d, "_pilcrow_taxonomies", "name", "name, locale")
}

// Menus holds menus with their items, under their names.
func Menus(d *db.DB) db.Shelf[contracts.Menu] {
	return db.NewShelf[contracts.Menu](d, "_pilcrow_menus", "name", "name, locale")
}

// Sections holds sections, under their slugs.
func Sections(d *db.DB) db.Shelf[contracts.Section] {
	return db.NewShelf[contracts.Section](d, "_pilcrow_sections", "slug", "slug")
}

// WidgetAreas holds areas with their widgets, under their names.
func WidgetAreas(d *db.DB) db.Shelf[contracts.WidgetArea] {
	return db.NewShelf[contracts.WidgetArea](d, "_pilcrow_widget_areas", "name", "name")
}

// Terms holds terms, under the name of their taxonomy.
type Terms struct{ db.Shelf[contracts.Term] }

// NewTerms opens the shelf.
func NewTerms(d *db.DB) Terms {
	return Terms{db.NewShelf[contracts.Term](d, "_pilcrow_terms", "taxonomy", "sort_order, id")}
}

// Named returns a taxonomy's terms that have one of some slugs, ids or translation groups.
func (r Terms) Named(ctx context.Context, siteID, taxonomy string, keys ...string) ([]contracts.Term, error) {
	return r.Matching(ctx, siteID, "taxonomy = ?0 AND (slug IN (?1) OR id IN (?1) OR translation_group IN (?1))", taxonomy, bun.List(keys))
}

// InGroups returns every translation of some terms.
func (r Terms) InGroups(ctx context.Context, siteID string, groups ...string) ([]contracts.Term, error) {
	return r.Matching(ctx, siteID, "translation_group IN (?)", bun.List(groups))
}

// Children returns the terms directly under one, which is named by its translation group.
func (r Terms) Children(ctx context.Context, siteID, group string) ([]contracts.Term, error) {
	return r.Matching(ctx, siteID, "parent_id = ?", group)
}

// Family returns the translation groups of the terms with some slugs, and of all the terms under them.
func (r Terms) Family(ctx context.Context, siteID, taxonomy string, slugs []string) (groups []string, err error) {
	err = r.DB.Conn(ctx).NewRaw(`
		WITH RECURSIVE family (translation_group) AS (
			SELECT translation_group FROM _pilcrow_terms WHERE site_id = ?0 AND taxonomy = ?1 AND slug IN (?2)
			UNION SELECT t.translation_group FROM family JOIN _pilcrow_terms t ON t.site_id = ?0 AND t.parent_id = family.translation_group)
		SELECT translation_group FROM family`, siteID, taxonomy, bun.List(slugs)).Scan(ctx, &groups)
	return groups, err
}

// DeleteUnder removes a taxonomy's terms.
func (r Terms) DeleteUnder(ctx context.Context, siteID, taxonomy string) error {
	return r.DeleteMatching(ctx, siteID, "taxonomy = ?", taxonomy)
}

// Bylines holds bylines, under their slugs.
type Bylines struct{ db.Shelf[contracts.Byline] }

// NewBylines opens the shelf.
func NewBylines(d *db.DB) Bylines {
	return Bylines{db.NewShelf[contracts.Byline](d, "_pilcrow_bylines", "slug", "id")}
}

// Related returns the bylines that have one of some keys as their id, their translation group or their account.
func (r Bylines) Related(ctx context.Context, siteID string, keys ...string) ([]contracts.Byline, error) {
	return r.Matching(ctx, siteID, "id IN (?0) OR translation_group IN (?0) OR account_id IN (?0)", bun.List(keys))
}
