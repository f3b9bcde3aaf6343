package plugin

import (
	"encoding/json"
	"errors"
	"iter"
	"math/rand/v2"
	"time"
)

// Write is one step of Context.Commit.
type Write struct {
	Collection, ID string
	// Data is what the record becomes.
	Data any
	// Add adds to fields that hold whole numbers, which start at 0. The record then keeps the fields that Data does not have.
	Add map[string]int64
	// Delete removes it.
	Delete bool

	// IfAbsent, IfPresent and IfStill have the commit fail with ErrChanged unless the record is missing, is there,
	// or has the Data that it was read with.
	IfAbsent, IfPresent bool
	IfStill             json.RawMessage
}

// Update reads a record, has change alter it, and stores it with any other writes that change returns, all or none.
// If the record has been written meanwhile it starts again, so change must do nothing that cannot be done twice.
func Update[T any](ctx *Context, collection, id string, change func(record *T, exists bool) ([]Write, error)) (T, error) {
	for attempt := 1; ; attempt++ {
		var record T
		var before json.RawMessage
		exists, err := ctx.Storage(collection).Get(id, &before)
		if exists && err == nil {
			err = json.Unmarshal(before, &record)
		}
		if err != nil {
			return record, err
		}
		others, err := change(&record, exists)
		if err != nil {
			return record, err
		}
		err = ctx.Commit(append(others, Write{Collection: collection, ID: id, Data: record, IfAbsent: !exists, IfStill: before})...)
		if !errors.Is(err, ErrChanged) || attempt == maxAttempts {
			return record, err
		}
		time.Sleep(rand.N(time.Duration(attempt) * time.Millisecond))
	}
}

const maxAttempts = 50

// Find is Collection.Query, with each record read into a T.
func Find[T any](c Collection, query Query) (List[T], error) {
	found, err := c.Query(query)
	page := List[T]{Items: make([]T, len(found.Items)), Cursor: found.Cursor}
	for i := 0; i < len(found.Items) && err == nil; i++ {
		err = json.Unmarshal(found.Items[i].Data, &page.Items[i])
	}
	return page, err
}

// Every is Find, page after page. An error is the last that it yields.
func Every[T any](c Collection, query Query) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for query := query; ; {
			page, err := Find[T](c, query)
			if err != nil {
				yield(*new(T), err)
				return
			}
			for _, item := range page.Items {
				if !yield(item, nil) {
					return
				}
			}
			if query.Cursor = page.Cursor; page.Cursor == "" {
				return
			}
		}
	}
}

// ByID is Collection.GetMany, with each record read into a T.
func ByID[T any](c Collection, ids ...string) (map[string]T, error) {
	found, err := c.GetMany(ids...)
	all := make(map[string]T, len(found))
	for i := 0; i < len(found) && err == nil; i++ {
		var item T
		err = json.Unmarshal(found[i].Data, &item)
		all[found[i].ID] = item
	}
	return all, err
}

// IDs lists those of some records.
func IDs(records []Record) []string {
	ids := make([]string, len(records))
	for i, record := range records {
		ids[i] = record.ID
	}
	return ids
}

// SettingsAs reads the settings into a struct, whose JSON names are their keys.
func SettingsAs[T any](ctx *Context) (settings T, _ error) {
	all, err := ctx.Settings.All()
	if err != nil {
		return settings, err
	}
	encoded, err := json.Marshal(all)
	if err == nil {
		err = json.Unmarshal(encoded, &settings)
	}
	return settings, err
}
