package db

import (
	"context"

	"github.com/uptrace/bun"
)

// Shelf implements contracts.Shelf on a table whose rows have an id and a site_id.
type Shelf[T any] struct {
	Table[T]
	name, order string
}

// NewShelf says which column holds a thing's name, and how things are ordered.
func NewShelf[T any](d *DB, table, name, order string) Shelf[T] {
	return Shelf[T]{Table[T]{DB: d, Name: table}, name, order}
}

// All implements contracts.Shelf.
func (s Shelf[T]) All(ctx context.Context, siteID string) ([]T, error) {
	return s.Matching(ctx, siteID, "TRUE")
}

// Under implements contracts.Shelf.
func (s Shelf[T]) Under(ctx context.Context, siteID, name string) ([]T, error) {
	return s.Matching(ctx, siteID, "? = ?", bun.Name(s.name), name)
}

// Matching returns a site's things that meet a condition, in order.
func (s Shelf[T]) Matching(ctx context.Context, siteID, condition string, args ...any) ([]T, error) {
	return s.Table.All(ctx, s.order, "site_id = ? AND (?)", siteID, bun.SafeQuery(condition, args...))
}

// Get implements contracts.Shelf.
func (s Shelf[T]) Get(ctx context.Context, siteID, id string) (T, bool, error) {
	return s.One(ctx, "site_id = ? AND id = ?", siteID, id)
}

// Save implements contracts.Shelf.
func (s Shelf[T]) Save(ctx context.Context, thing T) error { return s.Table.Save(ctx, "id", thing) }

// Delete implements contracts.Shelf.
func (s Shelf[T]) Delete(ctx context.Context, siteID, id string) error {
	return s.DeleteMatching(ctx, siteID, "id = ?", id)
}

// DeleteMatching removes a site's things that meet a condition.
func (s Shelf[T]) DeleteMatching(ctx context.Context, siteID, condition string, args ...any) error {
	_, err := s.Table.Delete(ctx, "site_id = ? AND (?)", siteID, bun.SafeQuery(condition, args...))
	return err
}
