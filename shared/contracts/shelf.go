package contracts

import (
	"cmp"
	"context"
	"slices"
)

// Shelf holds one kind of thing, for every site. It is all the storage that a simple kind needs.
type Shelf[T any] interface {
	// All returns a site's things, in the shelf's order.
	All(ctx context.Context, siteID string) ([]T, error)
	// Under returns those of them that have a name, which is not always unique.
	Under(ctx context.Context, siteID, name string) ([]T, error)
	Get(ctx context.Context, siteID, id string) (T, bool, error)
	Save(ctx context.Context, thing T) error
	Delete(ctx context.Context, siteID, id string) error
}

// ErrNoSuch is the NOT_FOUND of a kind of thing.
func ErrNoSuch(kind string) error { return NotFound.Errorf("This site has no such %s.", kind) }

// Need gets a thing by id, or answers NOT_FOUND.
func Need[T any](ctx context.Context, shelf Shelf[T], siteID, kind, id string) (T, error) {
	thing, found, err := shelf.Get(ctx, siteID, id)
	if !found {
		return thing, cmp.Or(err, ErrNoSuch(kind))
	}
	return thing, nil
}

// NeedNamed gets a thing by its unique name, or answers NOT_FOUND.
func NeedNamed[T any](ctx context.Context, shelf Shelf[T], siteID, kind, name string) (thing T, err error) {
	things, err := shelf.Under(ctx, siteID, name)
	if len(things) == 0 {
		return thing, cmp.Or(err, ErrNoSuch(kind))
	}
	return things[0], nil
}

// Find returns the first item that matches.
func Find[T any](items []T, matches func(T) bool) (item T, found bool) {
	if at := slices.IndexFunc(items, matches); at >= 0 {
		return items[at], true
	}
	return item, false
}

// Where returns the items that match, in a new list that is never nil.
func Where[T any](items []T, matches func(T) bool) []T {
	return slices.DeleteFunc(append([]T{}, items...), func(item T) bool { return !matches(item) })
}

// Map returns what convert makes of each item, in a list that is never nil.
func Map[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// Arrange returns items with the named ones first. Each name must be that of one item, once.
func Arrange[T any](path string, items []T, names []string, nameOf func(T) string) ([]T, error) {
	var first []T
	rest := slices.Clone(items)
	for i, name := range names {
		at := slices.IndexFunc(rest, func(item T) bool { return nameOf(item) == name })
		if at < 0 {
			return nil, Invalid(Path(path, i), "%q is unknown, or is named twice", Excerpt(name))
		}
		first = append(first, rest[at])
		rest = slices.Delete(rest, at, at+1)
	}
	return append(first, rest...), nil
}
