package entries

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/packages/cursor"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func ordering(c contracts.Collection, query contracts.EntryQuery) string {
	name := c.ID + string(query.OrderBy.Key) + query.OrderBy.Field.ID
	if query.Descending {
		name += "-"
	}
	return name
}

// From returns a query that starts at a cursor, which may be empty.
func From(c contracts.Collection, query contracts.EntryQuery, from string) (contracts.EntryQuery, error) {
	if from == "" {
		return query, nil
	}
	at, err := cursor.Decode(ordering(c, query), from)
	var issues contracts.Issues
	if err == nil && !contracts.NoValue(at.Value) {
		at.Value = fieldtypes.ParseOperand(query.OrderBy.Storage(), "cursor", at.Value, &issues)
	}
	if err != nil || len(issues) > 0 || !contracts.IsID(at.ID) {
		return query, contracts.ErrInvalidCursor()
	}
	query.After = &contracts.EntryPosition{Value: at.Value, ID: at.ID}
	return query, nil
}

// Page runs a query from a cursor, which may be empty, and returns the next cursor.
func Page(ctx context.Context, store Reader, c contracts.Collection, query contracts.EntryQuery, from string) (page contracts.Page[contracts.Entry], err error) {
	if query, err = From(c, query, from); err != nil {
		return page, err
	}
	var next *contracts.EntryPosition
	if page.Items, next, err = store.List(ctx, c, query); next != nil {
		page.NextCursor, err = cursor.Encode(ordering(c, query), cursor.Position{Value: next.Value, ID: next.ID})
	}
	return page, err
}
