package contentrepo

import (
	"context"
	"encoding/json"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Entries holds the rows of collections. A collection names its site, and every query filters by it.
type Entries struct {
	*db.DB
	// forReaders is set within Live.
	forReaders bool
}

// Insert stores a new entry.
func (r Entries) Insert(ctx context.Context, c contracts.Collection, e contracts.Entry) error {
	values, err := rowValues(c, e)
	if err != nil {
		return err
	}
	_, err = r.Conn(ctx).NewInsert().Model(&values).TableExpr("?", bun.Name(c.Table)).Exec(ctx)
	return err
}

// Update stores a changed entry.
func (r Entries) Update(ctx context.Context, c contracts.Collection, e contracts.Entry) error {
	values, err := rowValues(c, e)
	if err != nil {
		return err
	}
	delete(values, "id")
	delete(values, "site_id")
	_, err = r.Conn(ctx).NewUpdate().Model(&values).TableExpr("?", bun.Name(c.Table)).
		Where("site_id = ? AND id = ?", c.SiteID, e.ID).Exec(ctx)
	return err
}

// Delete removes an entry's row for good.
func (r Entries) Delete(ctx context.Context, c contracts.Collection, id string) error {
	_, err := r.Conn(ctx).ExecContext(ctx, "DELETE FROM ? WHERE site_id = ? AND id = ?", bun.Name(c.Table), c.SiteID, id)
	return err
}

// ByID finds an entry, in the trash or not.
func (r Entries) ByID(ctx context.Context, c contracts.Collection, id string) (contracts.Entry, bool, error) {
	return r.first(ctx, c, from(ctx, r.DB, c).Where("e.id = ?", id))
}

// ByIDs returns those of some entries that exist, in the trash or not.
func (r Entries) ByIDs(ctx context.Context, c contracts.Collection, ids []string) ([]contracts.Entry, error) {
	return r.all(ctx, c, from(ctx, r.DB, c).Where("e.id IN (?)", bun.List(ids)))
}

// After returns the next entries by id, in the trash or not.
func (r Entries) After(ctx context.Context, c contracts.Collection, id string, limit int) ([]contracts.Entry, error) {
	return r.all(ctx, c, inIDOrder(from(ctx, r.DB, c), id, limit))
}

func inIDOrder(q *bun.SelectQuery, afterID string, limit int) *bun.SelectQuery {
	return q.Where("e.id > ?", afterID).OrderExpr("e.id").Limit(int64(limit))
}

// BySlug returns the entries with a slug, one per locale, those in the trash included.
// With a locale it returns that one alone.
func (r Entries) BySlug(ctx context.Context, c contracts.Collection, slug, locale string) ([]contracts.Entry, error) {
	return r.all(ctx, c, inLocale(from(ctx, r.DB, c), locale).Where("e.slug = ?", slug).OrderExpr("lower(e.locale)"))
}

// InGroup returns the translations of a group, those in the trash included.
// With a locale it returns that one alone.
func (r Entries) InGroup(ctx context.Context, c contracts.Collection, group, locale string) ([]contracts.Entry, error) {
	return r.all(ctx, c, inLocale(from(ctx, r.DB, c), locale).Where("e.translation_group = ?", group).OrderExpr("lower(e.locale)"))
}

// InGroups returns every translation of some groups, those in the trash included.
func (r Entries) InGroups(ctx context.Context, c contracts.Collection, groups []string) ([]contracts.Entry, error) {
	return r.all(ctx, c, from(ctx, r.DB, c).Where("e.translation_group IN (?)", bun.List(groups)).OrderExpr("e.translation_group, lower(e.locale)"))
}

// SlugsFrom returns base and the slugs that begin with base and a hyphen, where they are taken.
func (r Entries) SlugsFrom(ctx context.Context, c contracts.Collection, base, locale string) (slugs []string, err error) {
	// "." is the character after "-".
	q := from(ctx, r.DB, c).ColumnExpr("e.slug").Where("e.slug >= ? AND e.slug < ?", base, base+".")
	err = inLocale(q, locale).Scan(ctx, &slugs)
	return slugs, err
}

// Holder finds an entry that keeps e from using value in the unique field f.
// Translations of one entry may share a value, and so may locales when f is translatable.
func (r Entries) Holder(ctx context.Context, c contracts.Collection, e contracts.Entry, f contracts.Field, value json.RawMessage) (contracts.Entry, bool, error) {
	argument, err := toSQL(f.Storage, value)
	if err != nil {
		return contracts.Entry{}, false, err
	}
	q := from(ctx, r.DB, c).Where("? = ? AND e.translation_group <> ?", column(f), argument, e.TranslationGroup)
	if f.Translatable {
		inLocale(q, e.Locale)
	}
	return r.first(ctx, c, q)
}

// Authors returns the accounts that have entries outside the trash.
func (r Entries) Authors(ctx context.Context, c contracts.Collection) ([]contracts.Person, error) {
	authors := []contracts.Person{}
	err := r.Conn(ctx).NewRaw("SELECT id, name FROM _pilcrow_accounts WHERE id IN (?) ORDER BY name NULLS LAST, id",
		from(ctx, r.DB, c).ColumnExpr("e.author_id").Where("e.deleted_at IS NULL")).Scan(ctx, &authors)
	return authors, err
}

func (r Entries) all(ctx context.Context, c contracts.Collection, q *bun.SelectQuery) ([]contracts.Entry, error) {
	entries, _, err := r.read(ctx, c, q)
	return entries, err
}

func (r Entries) first(ctx context.Context, c contracts.Collection, q *bun.SelectQuery) (contracts.Entry, bool, error) {
	return firstOf(r.all(ctx, c, q.Limit(1)))
}

func firstOf(entries []contracts.Entry, err error) (contracts.Entry, bool, error) {
	if len(entries) == 0 {
		return contracts.Entry{}, false, err
	}
	return entries[0], true, err
}

func inLocale(q *bun.SelectQuery, locale string) *bun.SelectQuery {
	if locale == "" {
		return q
	}
	return q.Where("lower(e.locale) = lower(?)", locale)
}
