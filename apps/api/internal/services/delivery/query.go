package delivery

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxFilters      = 20
	maxFilterValues = 200
	maxSortKeys     = 3
)

// operandOf finds what a filter or a sort names. c has no private field, so one of those is as unknown as any.
func operandOf(c contracts.Collection, path, name string, issues *contracts.Issues) (contracts.Operand, bool) {
	f, found := c.Field(name)
	key, builtIn := map[string]contracts.EntryKey{"publishedAt": contracts.ByPublishedAt, "updatedAt": contracts.ByLiveUpdatedAt, "slug": contracts.BySlug}[name]
	switch {
	case builtIn:
		return contracts.Operand{Key: key}, true
	case !found:
		issues.Add(path, contracts.IssueUnknownField, "names %q, which is no field of %s", contracts.Excerpt(name), c.Slug)
	case f.Storage == contracts.StoreJSON || f.Storage == contracts.StoreLinks:
		issues.Add(path, contracts.IssueInvalidValue, "names %s, and a %s field cannot be compared", name, f.Type)
	default:
		return contracts.Operand{Field: f}, true
	}
	return contracts.Operand{}, false
}

// parseSort reads -a,b. Without it the newest published come first.
func parseSort(c contracts.Collection, sort string, query *contracts.EntryQuery, issues *contracts.Issues) {
	for i, name := range strings.Split(cmp.Or(sort, "-publishedAt"), ",") {
		name, descending := strings.CutPrefix(strings.TrimSpace(name), "-")
		switch operand, _ := operandOf(c, "sort", name, issues); {
		case i == 0:
			query.OrderBy, query.Descending = operand, descending
		case i < maxSortKeys:
			query.ThenBy = append(query.ThenBy, contracts.SortKey{Operand: operand, Descending: descending})
		default:
			issues.Add("sort", contracts.IssueTooBig, "must have at most %d keys", maxSortKeys)
			return
		}
	}
}

// parseFilters reads each filter[field] and filter[field][operator]. A key is what stands between the outer brackets.
func parseFilters(c contracts.Collection, filters map[string][]string, issues *contracts.Issues) (conditions []contracts.Condition) {
	for _, key := range slices.Sorted(maps.Keys(filters)) {
		path := "filter[" + contracts.Excerpt(key) + "]"
		name, operator, _ := strings.Cut(key, "][")
		operand, known := operandOf(c, path, name, issues)
		for i := 0; known && i < len(filters[key]); i++ {
			conditions = append(conditions, parseCondition(operand, path, cmp.Or(operator, "eq"), filters[key][i], issues))
		}
	}
	if len(conditions) > maxFilters {
		issues.Add("filter", contracts.IssueTooBig, "must have at most %d conditions", maxFilters)
	}
	return conditions
}

func parseCondition(operand contracts.Operand, path, operator, text string, issues *contracts.Issues) contracts.Condition {
	condition, texts := contracts.Condition{Operand: operand, Comparison: contracts.Comparison(operator)}, []string{text}
	switch operator {
	case "eq":
		condition.Comparison = contracts.IsOneOf
	case "ne", "gt", "gte", "lt", "lte":
	case "in":
		if texts = splitList(text); len(texts) > maxFilterValues {
			issues.Add(path, contracts.IssueTooBig, "must have at most %d values", maxFilterValues)
		}
	case "contains":
		if operand.Storage() != contracts.StoreText {
			issues.Add(path, contracts.IssueInvalidValue, "needs a field that holds text")
		}
	case "null":
		if issues.OneOf(path, text, "true", "false"); text == "false" {
			condition.Comparison = contracts.IsNotNull
		}
		return condition
	default:
		issues.Add(path, contracts.IssueInvalidValue, "has the operator %q; there are eq, ne, gt, gte, lt, lte, in, contains and null", contracts.Excerpt(operator))
		return condition
	}
	for _, text := range texts {
		if instant, err := contracts.ParseTime(text); err == nil && operand.Storage() == contracts.StoreDate {
			text = instant.Std().Format(time.DateOnly)
		}
		value := json.RawMessage(text)
		if storage := operand.Storage(); storage == contracts.StoreText || storage.IsDate() || !json.Valid(value) {
			value = contracts.JSONString(text)
		}
		condition.Values = append(condition.Values, fieldtypes.ParseOperand(operand.Storage(), path, value, issues))
	}
	return condition
}

// splitList splits at commas. A backslash before a comma, or before another backslash, makes that part of a value.
func splitList(text string) []string {
	// A parameter never holds a NUL, so that can stand for the commas that separate.
	return strings.Split(strings.NewReplacer(`\\`, `\`, `\,`, ",", ",", "\x00").Replace(text), "\x00")
}

// chosen is a collection with the fields that a list names, and its references, which only expand shows.
func chosen(c contracts.Collection, fields string) (contracts.Collection, error) {
	if fields == "" {
		return c, nil
	}
	names := contracts.Map(strings.Split(fields, ","), strings.TrimSpace)
	for _, name := range names {
		if _, found := c.Field(name); !found {
			return c, contracts.ValidationError.At("fields", contracts.IssueUnknownField, "names %q, which is no field of %s", contracts.Excerpt(name), c.Slug)
		}
	}
	return c.Only(func(f contracts.Field) bool {
		return slices.Contains(names, f.Slug) || f.Storage == contracts.StoreLinks
	}), nil
}
