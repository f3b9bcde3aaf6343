package contracts

import (
	"database/sql"
	"database/sql/driver"
	"encoding/json"

	"github.com/oklog/ulid/v2"
)

// Limits of any JSON that we read.
const (
	MaxBodyBytes = 8 << 20
	MaxJSONDepth = 100
)

// Limits of a page of a list.
const (
	DefaultPageSize = 50
	MaxPageSize     = 100
)

// NewID returns a ULID. Those of one process sort in the order they were made.
func NewID() string { return ulid.Make().String() }

// FirstIDAt is less than every id that was made from a time on.
func FirstIDAt(t Time) string {
	var id ulid.ULID
	_ = id.SetTime(uint64(max(t.Std().UnixMilli(), 0))) // it fails past the year 10889
	return id.String()
}

// IsID reports whether text has the form of an id.
func IsID(text string) bool {
	id, err := ulid.ParseStrict(text)
	return err == nil && id.String() == text
}

// NullString is a string whose empty value is null, in JSON and in SQL.
type NullString string

// Ptr is nil for null.
func (s NullString) Ptr() *string {
	if s == "" {
		return nil
	}
	return new(string(s))
}

// MarshalJSON implements json.Marshaler.
func (s NullString) MarshalJSON() ([]byte, error) {
	if s == "" {
		return []byte("null"), nil
	}
	return JSONString(string(s)), nil
}

// Value implements driver.Valuer.
func (s NullString) Value() (driver.Value, error) {
	return sql.NullString{String: string(s), Valid: s != ""}.Value()
}

// Scan implements sql.Scanner.
func (s *NullString) Scan(source any) error {
	var text sql.NullString
	err := text.Scan(source)
	*s = NullString(text.String)
	return err
}

// Opt is a key of a partial update: absent leaves a value alone, and null clears it.
type Opt[T any] struct {
	Set bool
	// Value is the zero value for null.
	Value T
}

// Some is an Opt that sets value.
func Some[T any](value T) Opt[T] { return Opt[T]{Set: true, Value: value} }

// UnmarshalJSON implements json.Unmarshaler.
func (o *Opt[T]) UnmarshalJSON(raw []byte) error {
	o.Set = true
	return json.Unmarshal(raw, &o.Value)
}

// ApplyTo overwrites target if the key was present.
func (o Opt[T]) ApplyTo(target *T) {
	if o.Set {
		*target = o.Value
	}
}

// Assign overwrites target if a value was given, for keys that cannot be cleared.
func Assign[T any](target, value *T) {
	if value != nil {
		*target = *value
	}
}

// Pointers points at each item, for changing them in place.
func Pointers[T any](items []T) []*T {
	pointers := make([]*T, len(items))
	for i := range items {
		pointers[i] = &items[i]
	}
	return pointers
}

// Page is part of a list.
type Page[T any] struct {
	Items      []T    `json:"items"`
	NextCursor string `json:"nextCursor,omitempty" doc:"Absent on the last page."`
}

// PageSize checks a requested page size; nil asks for the default.
func (is *Issues) PageSize(limit *int) int {
	if limit == nil {
		return DefaultPageSize
	}
	if *limit < 1 || *limit > MaxPageSize {
		is.Add("limit", IssueInvalidValue, "must be from 1 to %d", MaxPageSize)
	}
	return *limit
}

// PageOffset checks a page's number, which counts from 1, and returns how many items come before it.
func (is *Issues) PageOffset(page *int, cursor string, size int) int {
	const maxPage = 10_000_000
	switch {
	case page == nil:
	case cursor != "":
		is.Add("page", IssueInvalidValue, "cannot be used together with cursor")
	case *page < 1 || *page > maxPage:
		is.Add("page", IssueInvalidValue, "must be from 1 to %d", maxPage)
	default:
		return (*page - 1) * size
	}
	return 0
}

// ErrInvalidCursor refuses a cursor that is damaged or belongs to another ordering.
func ErrInvalidCursor() error {
	return InvalidCursor.At("cursor", IssueInvalidValue, "does not belong to this list; start again without it")
}
