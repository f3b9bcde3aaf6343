package entries

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/packages/cursor"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func ordering(c contracts.Collection, query contracts.EntryQuery) string {
	name := c.ID
	for _, key := range query.SortKeys() {
		name += fmt.Sprint(key.Key, key.Field.ID, key.Descending)
	}
	return name
}

// From returns a query that starts at a cursor, which may be empty.
func From(c contracts.Collection, query contracts.EntryQuery, from string) (contracts.EntryQuery, error) {
	if from == "" {
		return query, nil
	}
	var values []json.RawMessage
	at, err := cursor.Decode(ordering(c, query), from)
	if err != nil || json.Unmarshal(at.Value, &values) != nil || len(values) != len(query.SortKeys()) || !contracts.IsID(at.ID) {
		return query, contracts.ErrInvalidCursor()
	}
	var issues contracts.Issues
	for i, key := range query.SortKeys() {
		if !contracts.NoValue(values[i]) {
			values[i] = fieldtypes.ParseOperand(key.Storage(), "cursor", values[i], &issues)
		}
	}
	if query.After = (&contracts.EntryPosition{Values: values, ID: at.ID}); len(issues) > 0 {
		return query, contracts.ErrInvalidCursor()
	}
	return query, nil
}

// Page runs a query from a cursor, which may be empty, and returns the next cursor.
func Page(ctx context.Context, store Reader, c contracts.Collection, query contracts.EntryQuery, from string) (page contracts.Page[contracts.Entry], err error) {
	if query, err = From(c, query, from); err != nil {
		return page, err
	}
	var next *contracts.EntryPosition
	if page.Items, next, err = store.List(ctx, c, query); next == nil {
		return page, err
	}
	values, err := contracts.EncodeJSON(next.Values)
	if err == nil {
		page.NextCursor, err = cursor.Encode(ordering(c, query), cursor.Position{Value: values, ID: next.ID})
	}
	return page, err
}
