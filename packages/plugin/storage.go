package plugin

// Collection is JSON records by id.
type Collection interface {
	// Get reads a record into a pointer, and reports whether there was one.
	Get(id string, into any) (bool, error)
	// GetMany returns those of some records that exist.
	GetMany(ids ...string) ([]Record, error)
	Put(id string, data any) error
	// PutMany stores all or none.
	PutMany(records ...Record) error
	// Delete returns how many of the records there were.
	Delete(ids ...string) (int, error)
	Query(query Query) (List[Record], error)
	Count(where Where) (int, error)
}

// Query picks a page of records.
type Query struct {
	Where Where
	// OrderBy is fields, each with - before it to descend. Without any, the order is that of the index that is read.
	OrderBy []string
	// Limit is 50 unless given, and at most 1000.
	Limit  int
	Cursor string
}

// Where is a condition for each of some indexed fields: a Range, or else the value that it must have.
type Where map[string]any

// Range is met by a value that meets all that is set. Values sort as null, false, true, numbers, and text by its bytes.
type Range struct {
	Gt         any    `json:"gt,omitempty"`
	Gte        any    `json:"gte,omitempty"`
	Lt         any    `json:"lt,omitempty"`
	Lte        any    `json:"lte,omitempty"`
	In         []any  `json:"in,omitzero"`
	StartsWith string `json:"startsWith,omitempty"`
}

// List is a page. Cursor is empty on the last.
type List[T any] struct {
	Items  []T    `json:"items"`
	Cursor string `json:"cursor,omitempty"`
}
