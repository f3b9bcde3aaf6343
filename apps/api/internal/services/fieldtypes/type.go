// Package fieldtypes defines the kinds of field. Each is one file that owns its
// column, its validation, its JSON form and its TypeScript type.
package fieldtypes

import (
	"encoding/json"
	"sync"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Type is a kind of field.
type Type struct {
	Name    string
	Storage contracts.Storage
	// Kind is how the manifest describes it.
	Kind      string
	Indexable bool
	// InRepeater allows it as a repeater's sub-field.
	InRepeater bool
	// TypeScript is the type of its values.
	TypeScript func(rules contracts.Validation) string
	// parse checks a value that is not null, and returns the form that is stored.
	parse func(v value) json.RawMessage
	// subFields is set for a list of rows, and gives the fields of one row.
	subFields func(rules contracts.Validation, row json.RawMessage) map[string]contracts.FieldOptions
}

// known is made once, since types are looked up for every value. Some refer to the others, so it cannot have an initialiser.
var known struct {
	sync.Once
	types []Type
}

// All lists the types. The list is shared.
func All() []Type {
	known.Do(func() {
		known.types = []Type{
			stringType(), textType(), slugType(), urlType(), numberType(), integerType(), booleanType(), datetimeType(),
			dateType(), selectType(), multiSelectType(), portableTextType(), jsonType(), repeaterType(), imageType(), fileType(),
			geoType(), blocksType(), referenceType(),
		}
	})
	return known.types
}

// Lookup finds a type by name.
func Lookup(name string) (Type, bool) {
	for _, t := range All() {
		if t.Name == name {
			return t, true
		}
	}
	return Type{}, false
}

// Of returns the type of a stored field.
func Of(f contracts.FieldOptions) Type {
	t, _ := Lookup(f.Type)
	return t
}

// Parse checks raw against a field and returns the form to store, which is nil
// for no value. Faults are added to issues under path.
func Parse(f contracts.FieldOptions, path string, raw json.RawMessage, issues *contracts.Issues) json.RawMessage {
	v := value{raw: raw, path: path, rules: f.Rules(), issues: issues}
	if f.NeedsValue() && IsBlank(raw) {
		return v.refuse(contracts.IssueRequired, "is required")
	}
	if contracts.NoValue(raw) {
		return nil
	}
	parsed := Of(f).parse(v)
	if TooLongToIndex(f, parsed) {
		return v.refuse(contracts.IssueTooBig, "must be at most %d bytes long, because the field is indexed or unique", contracts.MaxIndexedBytes)
	}
	return parsed
}

// ParseOperand checks a value that is compared with a column. A field's rules do
// not apply: it is no fault to ask for a value that no entry can have.
func ParseOperand(storage contracts.Storage, path string, raw json.RawMessage, issues *contracts.Issues) json.RawMessage {
	v := value{raw: raw, path: path, issues: issues}
	for _, t := range All() {
		if t.Storage == storage && !contracts.NoValue(raw) {
			return t.parse(v)
		}
	}
	return v.refuse(contracts.IssueInvalidType, "must not be null")
}

// IsBlank reports whether raw is absent, null or the empty string.
func IsBlank(raw json.RawMessage) bool { return contracts.NoValue(raw) || string(raw) == `""` }

// TooLongToIndex reports whether raw would not fit in the field's index.
func TooLongToIndex(f contracts.FieldOptions, raw json.RawMessage) bool {
	var text string
	return f.HasIndex() && json.Unmarshal(raw, &text) == nil && len(text) > contracts.MaxIndexedBytes
}

func always(typeScript string) func(contracts.Validation) string {
	return func(contracts.Validation) string { return typeScript }
}
