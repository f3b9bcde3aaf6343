package fieldtypes

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// selectType is one of validation.options, or any string when there are none.
func selectType() Type {
	return Type{
		Name: "select", Storage: contracts.StoreText, Kind: "select", Indexable: true, InRepeater: true,
		TypeScript: optionUnion, parse: parseSelect,
	}
}

func parseSelect(v value) json.RawMessage {
	choice, ok := decode[string](v, "a string")
	if !ok {
		return nil
	}
	if options := v.rules.Options; len(options) > 0 && !slices.Contains(options, choice) {
		return v.refuse(contracts.IssueInvalidValue, "must be one of: %s", contracts.Excerpt(strings.Join(options, ", ")))
	}
	return contracts.JSONString(choice)
}

func optionUnion(rules contracts.Validation) string {
	if len(rules.Options) == 0 {
		return "string"
	}
	literals := make([]string, len(rules.Options))
	for i, option := range rules.Options {
		literals[i] = string(contracts.JSONString(option))
	}
	return strings.Join(literals, " | ")
}
