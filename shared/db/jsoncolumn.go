package db

import (
	"database/sql/driver"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// JSON is a value kept as JSON in a text column. bun's own JSON columns alter
// the text "\u0000" and are not used.
type JSON[T any] struct{ Content T }

// AsJSON wraps content for writing.
func AsJSON[T any](content T) JSON[T] { return JSON[T]{content} }

// Value implements driver.Valuer.
func (j JSON[T]) Value() (driver.Value, error) {
	text, err := contracts.EncodeJSON(j.Content)
	return string(text), err
}

// Scan implements sql.Scanner.
func (j *JSON[T]) Scan(source any) error { return contracts.ScanJSON(source, &j.Content) }
