package fieldtypes

import (
	"encoding/json"
	"strings"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// repeaterType is a list of rows. Sub-fields are checked, and other keys kept.
func repeaterType() Type {
	return Type{Name: "repeater", Storage: contracts.StoreJSON, Kind: "repeater", TypeScript: repeaterTypeScript, parse: parseRepeater, subFields: repeaterSubFields}
}

func parseRepeater(v value) json.RawMessage {
	for _, item := range v.items() {
		row, ok := decode[object](item, "an object")
		if !ok {
			continue
		}
		for _, sub := range v.rules.SubFields {
			Parse(subFieldOptions(sub), item.path+"."+sub.Slug, row[sub.Slug], v.issues)
		}
	}
	return v.asGiven()
}

func repeaterSubFields(rules contracts.Validation, _ json.RawMessage) map[string]contracts.FieldOptions {
	fields := make(map[string]contracts.FieldOptions, len(rules.SubFields))
	for _, sub := range rules.SubFields {
		fields[sub.Slug] = subFieldOptions(sub)
	}
	return fields
}

func subFieldOptions(sub contracts.SubField) contracts.FieldOptions {
	return contracts.FieldOptions{Type: sub.Type, Validation: &contracts.Validation{Required: sub.Required, Options: sub.Options}}
}

func repeaterTypeScript(rules contracts.Validation) string {
	if len(rules.SubFields) == 0 {
		return "Array<Record<string, unknown>>"
	}
	properties := make([]string, len(rules.SubFields))
	for i, sub := range rules.SubFields {
		properties[i] = subProperty(sub.Slug, subFieldOptions(sub))
	}
	return "Array<{ " + strings.Join(properties, "; ") + " }>"
}

// Property declares a field in a TypeScript type.
func Property(slug string, f contracts.FieldOptions) string {
	if !f.NeedsValue() {
		slug += "?"
	}
	return slug + ": " + Of(f).TypeScript(f.Rules())
}

// subProperty is Property within a row or a block, which keeps a null as it was given, and has one in the place of a deleted file.
func subProperty(slug string, f contracts.FieldOptions) string {
	if f.NeedsValue() && !IsFile(f) {
		return Property(slug, f)
	}
	return Property(slug, f) + " | null"
}
