package content

import (
	"encoding/json"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/packages/jsonguard"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxFilteredFields = 20
	maxFilterValues   = 200
)

// parseFieldFilters reads {"field": value | null | {"in": […]} | {"gt": …, "lte": …}}.
func parseFieldFilters(c contracts.Collection, text string, issues *contracts.Issues) []contracts.Condition {
	clean, err := jsonguard.Clean([]byte(text), contracts.MaxJSONDepth)
	if err != nil {
		issues.Add("fieldFilters", contracts.IssueInvalidFormat, "must be a JSON object (%v)", err)
		return nil
	}
	var filters contracts.Data
	if json.Unmarshal(clean, &filters) != nil || len(filters) > maxFilteredFields {
		issues.Add("fieldFilters", contracts.IssueInvalidFormat, "must be a JSON object of at most %d fields", maxFilteredFields)
		return nil
	}
	var conditions []contracts.Condition
	for _, slug := range slices.Sorted(maps.Keys(filters)) {
		path := "fieldFilters." + contracts.Excerpt(slug)
		if field, _ := c.Field(slug); field.Indexed {
			conditions = append(conditions, parseFieldFilter(field, path, filters[slug], issues)...)
		} else {
			issues.Add(path, contracts.IssueInvalidValue, "must name an indexed field of %s", c.Slug)
		}
	}
	return conditions
}

func parseFieldFilter(field contracts.Field, path string, filter json.RawMessage, issues *contracts.Issues) (conditions []contracts.Condition) {
	add := func(path string, comparison contracts.Comparison, values ...json.RawMessage) {
		for i, value := range values {
			values[i] = fieldtypes.ParseOperand(field.Storage, path, value, issues)
		}
		conditions = append(conditions, contracts.Condition{Operand: contracts.Operand{Field: field}, Comparison: comparison, Values: values})
	}
	var tests map[contracts.Comparison]json.RawMessage
	switch {
	case contracts.NoValue(filter):
		add(path, contracts.IsNull)
	case json.Unmarshal(filter, &tests) != nil:
		add(path, contracts.IsOneOf, filter)
	case len(tests) == 0:
		issues.Add(path, contracts.IssueInvalidValue, "must have one of in, gt, gte, lt and lte")
	}
	for _, comparison := range slices.Sorted(maps.Keys(tests)) {
		path := path + "." + contracts.Excerpt(string(comparison))
		switch comparison {
		case contracts.IsAbove, contracts.IsAtLeast, contracts.IsBelow, contracts.IsAtMost:
			add(path, comparison, tests[comparison])
		case contracts.IsOneOf:
			var values []json.RawMessage
			if json.Unmarshal(tests[comparison], &values) != nil || len(values) == 0 || len(values) > maxFilterValues {
				issues.Add(path, contracts.IssueInvalidValue, "must be an array of 1 to %d values", maxFilterValues)
				continue
			}
			add(path, comparison, values...)
		default:
			issues.Add(path, contracts.IssueInvalidValue, "is not one of in, gt, gte, lt and lte")
		}
	}
	return conditions
}
