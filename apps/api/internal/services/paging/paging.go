// Package paging pages lists that are ordered by one distinct text, such as an id.
package paging

import (
	"github.com/pilcrow-cms/pilcrow/packages/cursor"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxKeyLength = 500

// Read returns a page of the named list. fetch returns up to limit items that
// come after the one with a key, or from the start when that is empty.
func Read[T any](list, from string, size int, keyOf func(T) string, fetch func(after string, limit int) ([]T, error)) (page contracts.Page[T], err error) {
	var at cursor.Position
	if from != "" {
		var issues contracts.Issues
		at, err = cursor.Decode(list, from)
		if issues.CheckText("cursor", at.ID, maxKeyLength); err != nil || len(issues) > 0 {
			return page, contracts.ErrInvalidCursor()
		}
	}
	if page.Items, err = fetch(at.ID, size+1); err == nil && len(page.Items) > size {
		page.Items = page.Items[:size]
		page.NextCursor, err = cursor.Encode(list, cursor.Position{ID: keyOf(page.Items[size-1])})
	}
	return page, err
}
