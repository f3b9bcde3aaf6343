package schema

import (
	"encoding/json"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxSortOrder       = 1_000_000_000
	maxDefinitionBytes = 256 << 10
)

// FieldPatch changes the keys it has. Null clears an optional one.
type FieldPatch struct {
	Slug         *string                              `json:"slug,omitempty" doc:"Required on creation."`
	Label        *string                              `json:"label,omitempty" doc:"Required on creation."`
	Type         *string                              `json:"type,omitempty" doc:"Required on creation."`
	Required     *bool                                `json:"required,omitempty"`
	Unique       *bool                                `json:"unique,omitempty"`
	Indexed      *bool                                `json:"indexed,omitempty"`
	Searchable   *bool                                `json:"searchable,omitempty"`
	Private      *bool                                `json:"private,omitempty"`
	Translatable *bool                                `json:"translatable,omitempty"`
	SortOrder    *int                                 `json:"sortOrder,omitempty"`
	DefaultValue json.RawMessage                      `json:"defaultValue,omitempty"`
	Validation   contracts.Opt[*contracts.Validation] `json:"validation,omitzero" doc:"Replaces all the rules."`
	Widget       contracts.Opt[string]                `json:"widget,omitzero"`
	Options      json.RawMessage                      `json:"options,omitempty"`
}

func (p FieldPatch) applyTo(f *contracts.FieldOptions) {
	contracts.Assign(&f.Label, p.Label)
	contracts.Assign(&f.Type, p.Type)
	contracts.Assign(&f.Required, p.Required)
	contracts.Assign(&f.Unique, p.Unique)
	contracts.Assign(&f.Indexed, p.Indexed)
	contracts.Assign(&f.Searchable, p.Searchable)
	contracts.Assign(&f.Private, p.Private)
	contracts.Assign(&f.Translatable, p.Translatable)
	contracts.Assign(&f.SortOrder, p.SortOrder)
	p.Validation.ApplyTo(&f.Validation)
	p.Widget.ApplyTo(&f.Widget)
	assignJSON(&f.DefaultValue, p.DefaultValue)
	assignJSON(&f.Options, p.Options)
}

// settle checks a field and its default, and reports their faults together with those already in issues.
// A default that is kept through a change of type is converted like any value.
func settle(f *contracts.FieldOptions, before contracts.FieldOptions, keepsDefault bool, issues contracts.Issues) error {
	checkField(*f, &issues)
	if len(issues) > 0 {
		return issues.Err()
	}
	if f.Indexed && !fieldtypes.Of(*f).Indexable {
		return contracts.FieldNotIndexable.At("indexed", contracts.IssueInvalidValue, "is not possible for a %s field", f.Type)
	}
	if keepsDefault && f.DefaultValue != nil && f.Type != before.Type {
		if converted, ok := fieldtypes.Convert(before, *f, f.DefaultValue); ok {
			f.DefaultValue = converted
		}
	}
	// An empty default is a form's starting state, and no value.
	if fieldtypes.IsBlank(f.DefaultValue) && (f.NeedsValue() || !fieldtypes.IsPlainText(f.Type)) {
		f.DefaultValue = nil
	}
	if f.DefaultValue != nil {
		f.DefaultValue = fieldtypes.Parse(*f, "defaultValue", f.DefaultValue, &issues)
	}
	return issues.Err()
}

func assignJSON(target *json.RawMessage, value json.RawMessage) {
	if value == nil {
		return
	}
	if *target = value; contracts.NoValue(value) {
		*target = nil
	}
}

func checkField(f contracts.FieldOptions, issues *contracts.Issues) {
	issues.RequireText("label", f.Label, maxLabelLength)
	issues.CheckText("widget", f.Widget, maxLabelLength)
	fieldType := checkType("type", f.Type, func(fieldtypes.Type) bool { return true }, issues)
	if f.Unique && (fieldType.Storage == contracts.StoreJSON || fieldType.Storage == contracts.StoreLinks) {
		issues.Add("unique", contracts.IssueInvalidValue, "is not possible for a %s field", f.Type)
	}
	if f.SortOrder < 0 || f.SortOrder > maxSortOrder {
		issues.Add("sortOrder", contracts.IssueInvalidValue, "must be from 0 to %d", maxSortOrder)
	}
	if f.Options != nil && f.Options[0] != '{' {
		issues.Add("options", contracts.IssueInvalidType, "must be an object; the choices of a select go in validation.options")
	}
	// Every process keeps definitions in memory.
	if stored, err := contracts.EncodeJSON(f); err != nil || len(stored) > maxDefinitionBytes {
		issues.Add("", contracts.IssueTooBig, "A field's definition must be at most %d KB.", maxDefinitionBytes>>10)
		return
	}
	checkValidation(f.Rules(), issues)
}

func checkType(path, name string, allowed func(fieldtypes.Type) bool, issues *contracts.Issues) fieldtypes.Type {
	var names []string
	for _, t := range fieldtypes.All() {
		if !allowed(t) {
			continue
		}
		if t.Name == name {
			return t
		}
		names = append(names, t.Name)
	}
	issues.Add(path, contracts.IssueInvalidValue, "must be one of: %s", strings.Join(names, ", "))
	return fieldtypes.Type{}
}
