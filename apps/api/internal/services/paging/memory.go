package paging

import (
	"strconv"

	"github.com/pilcrow-cms/pilcrow/packages/cursor"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Request is a page that is asked for.
type Request struct {
	Cursor string
	Limit  *int
}

// Of returns a page of a list that is all in memory, in the order of its keys.
func Of[T any](list string, request Request, items []T, keyOf func(T) string) (contracts.Page[T], error) {
	var issues contracts.Issues
	size := issues.PageSize(request.Limit)
	if len(issues) > 0 {
		return contracts.Page[T]{}, issues.Err()
	}
	return Read(list, request.Cursor, size, keyOf, func(after string, _ int) ([]T, error) {
		return contracts.Where(items, func(item T) bool { return keyOf(item) > after }), nil
	})
}

// ByPosition is Of for a list whose order no key gives, such as a ranking. It also returns where the page starts.
func ByPosition[T any](list, from string, size int, items []T) (page contracts.Page[T], start int, err error) {
	if start, err = Position(list, from); err != nil {
		return page, 0, err
	}
	if page.Items = items[min(start, len(items)):]; len(page.Items) > size {
		page.Items = page.Items[:size]
		page.NextCursor, err = cursor.Encode(list, cursor.Position{ID: strconv.Itoa(start + size)})
	}
	return page, start, err
}

// Position returns where a cursor of ByPosition points.
func Position(list, from string) (int, error) {
	if from == "" {
		return 0, nil
	}
	at, _ := cursor.Decode(list, from)
	start, err := strconv.ParseUint(at.ID, 10, 30)
	if err != nil {
		return 0, contracts.ErrInvalidCursor()
	}
	return int(start), nil
}
