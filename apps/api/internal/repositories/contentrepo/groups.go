package contentrepo

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// CountAll counts a collection's rows, the trash included.
func (r Entries) CountAll(ctx context.Context, c contracts.Collection) (int, error) {
	return Tables{DB: r.DB}.Count(ctx, c)
}

// LastGroup returns the translation group in which so many rows after another end, or "" if there are none. It reads only an index.
func (r Entries) LastGroup(ctx context.Context, c contracts.Collection, after string, rows int) (last string, err error) {
	next := from(ctx, r.DB, c).ColumnExpr("e.translation_group").Where("e.translation_group > ?", after).OrderExpr("e.translation_group").Limit(int64(rows))
	err = r.Conn(ctx).NewRaw("SELECT COALESCE(MAX(translation_group), '') FROM (?) AS part", next).Scan(ctx, &last)
	return last, err
}

// BetweenGroups returns the entries of the translation groups after one and up to another, in the trash or not.
func (r Entries) BetweenGroups(ctx context.Context, c contracts.Collection, after, last string) ([]contracts.Entry, error) {
	return r.all(ctx, c, from(ctx, r.DB, c).Where("e.translation_group > ? AND e.translation_group <= ?", after, last).OrderExpr("e.translation_group, e.id"))
}
