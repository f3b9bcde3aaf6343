package contracts

import "encoding/json"

// Storage is the kind of column that holds a field.
type Storage string

// The kinds of column.
const (
	StoreText    Storage = "text"
	StoreNumber  Storage = "number"
	StoreInteger Storage = "integer"
	StoreBoolean Storage = "boolean"
	StoreTime    Storage = "time"
	StoreDate    Storage = "date"
	StoreJSON    Storage = "json"
	// StoreLinks is no column at all.
	StoreLinks Storage = "links"
)

// IsDate reports whether the column holds a day or an instant.
func (s Storage) IsDate() bool { return s == StoreTime || s == StoreDate }

// ColumnType is the storage class as the API reports it, the same on both databases.
func (s Storage) ColumnType() string {
	switch s {
	case StoreNumber:
		return "REAL"
	case StoreInteger, StoreBoolean:
		return "INTEGER"
	case StoreJSON:
		return "JSON"
	default:
		return "TEXT"
	}
}

// MaxIndexedBytes bounds a value in an index; PostgreSQL's own limit is near 2,700.
const MaxIndexedBytes = 2000

// Field is one value of a collection's entries, stored as a column of its own.
type Field struct {
	ID           string  `json:"id"`
	CollectionID string  `json:"collectionId"`
	Slug         string  `json:"slug"`
	Column       string  `json:"-"`
	Storage      Storage `json:"-"`
	ColumnType   string  `json:"columnType"`
	FieldOptions
	CreatedAt Time `json:"createdAt"`
}

// FieldOptions is what can be said of a field besides its slug. It is stored as this JSON.
type FieldOptions struct {
	Label        string          `json:"label"`
	Type         string          `json:"type"`
	Required     bool            `json:"required"`
	Unique       bool            `json:"unique"`
	Indexed      bool            `json:"indexed" doc:"Lists can be sorted and filtered by it."`
	Searchable   bool            `json:"searchable"`
	Private      bool            `json:"private" doc:"Readers can neither see it, nor filter, sort or search by it."`
	Translatable bool            `json:"translatable"`
	SortOrder    int             `json:"sortOrder"`
	DefaultValue json.RawMessage `json:"defaultValue,omitempty"`
	Validation   *Validation     `json:"validation,omitempty"`
	Widget       string          `json:"widget,omitempty"`
	Options      json.RawMessage `json:"options,omitempty" doc:"For the widget; kept as given."`
	// End is filled in for a reference when the schema is loaded.
	End End `json:"-"`
}

// Validation is a field's rules. A type uses those that make sense for it.
type Validation struct {
	Required         *bool      `json:"required,omitempty" doc:"The same as the field's own required."`
	MinLength        *int       `json:"minLength,omitempty"`
	MaxLength        *int       `json:"maxLength,omitempty"`
	Pattern          string     `json:"pattern,omitempty" doc:"A regular expression in RE2 syntax."`
	Min              *float64   `json:"min,omitempty"`
	Max              *float64   `json:"max,omitempty"`
	Options          []string   `json:"options,omitzero"`
	MinItems         *int       `json:"minItems,omitempty"`
	MaxItems         *int       `json:"maxItems,omitempty"`
	SubFields        []SubField `json:"subFields,omitzero"`
	AllowedMimeTypes []string   `json:"allowedMimeTypes,omitzero"`

	TargetCollection string `json:"targetCollection,omitempty"`
	Multiple         *bool  `json:"multiple,omitempty"`
	Relation         string `json:"relation,omitempty" doc:"The relation to show. Without one, one is made."`
	RelationSide     Side   `json:"relationSide,omitempty"`

	AllowedTypes []string `json:"allowedTypes,omitzero"`
	RetiredTypes []string `json:"retiredTypes,omitempty" doc:"Kept by the server: types that were allowed before, and that entries may still hold."`
	// BlockTypes is filled in for blocks when the schema is loaded.
	BlockTypes map[string]BlockType `json:"-"`
}

// SubField is one value in each row of a repeater.
type SubField struct {
	Slug     string   `json:"slug"`
	Label    string   `json:"label"`
	Type     string   `json:"type"`
	Required *bool    `json:"required,omitempty"`
	Options  []string `json:"options,omitzero"`
	// Private is read only to be refused.
	Private bool `json:"private,omitempty" hidden:"true"`
}

// Rules returns the field's validation, which may be empty.
func (f FieldOptions) Rules() Validation {
	if f.Validation == nil {
		return Validation{}
	}
	return *f.Validation
}

// NeedsValue reports whether the field is required, by either way of saying so.
func (f FieldOptions) NeedsValue() bool {
	return f.Required || f.Validation != nil && f.Validation.Required != nil && *f.Validation.Required
}

// HasIndex reports whether the column is indexed. Long text is kept unique without one.
func (f FieldOptions) HasIndex() bool { return f.Indexed || f.Unique && f.Type != "text" }
