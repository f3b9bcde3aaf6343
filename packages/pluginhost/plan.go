package pluginhost

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// condition is what a field's part of a key must be: from from up to to, and unless among is nil, one of those.
type condition struct {
	from, to string
	among    []string
}

func (c condition) holds(part string) bool {
	return part >= c.from && part < c.to && (c.among == nil || slices.Contains(c.among, part))
}

// only is the one part that meets the condition, if it is like that.
func (c condition) only() (string, bool) {
	if len(c.among) == 1 && c.holds(c.among[0]) {
		return c.among[0], true
	}
	return "", false
}

// conditionOf goes through JSON, so that a value compares as it would be stored and a Range may be any object of that form.
func conditionOf(given any) (c condition, err error) {
	var value any
	encoded, err := encode(given)
	if err := cmp.Or(err, json.Unmarshal(encoded, &value)); err != nil {
		return c, err
	}
	operators, isRange := value.(map[string]any)
	if !isRange {
		operators = map[string]any{"in": []any{value}}
	}
	c.to = beyond
	for operator, operand := range operators {
		if err := c.narrow(operator, operand); err != nil {
			return c, err
		}
	}
	return c, nil
}

func (c *condition) narrow(operator string, operand any) error {
	part := partOf(operand)
	// A comparison holds only within a type, so lt never finds null.
	from, to := part[:1], part[:1]+beyond
	list, isList := operand.([]any)
	switch {
	case operator == "in" && isList && len(list) <= maxBatch:
		from, to, c.among = beyond, "", []string{}
		for _, value := range list {
			if part = partOf(value); part == partOf(nil) && value != nil {
				return invalid("only text, numbers, booleans and null can be compared")
			}
			from, to, c.among = min(from, part), max(to, part+beyond), append(c.among, part)
		}
	case operator == "startsWith" && from == textPart:
		from = strings.TrimSuffix(part, partEnd)
		to = from + beyond
	case part == partOf(nil):
		return invalid("%.20s cannot take that value", operator)
	case operator == "gt":
		from = part + beyond
	case operator == "gte":
		from = part
	case operator == "lt":
		to = part
	case operator == "lte":
		to = part + beyond
	default:
		return invalid("%.20s cannot take that value; there are gt, gte, lt, lte, in and startsWith", operator)
	}
	c.from, c.to = max(c.from, from), min(c.to, to)
	return nil
}

// plan is a way to answer a query.
type plan struct {
	span       Span
	descending bool
	// rest is the conditions that the span does not see to.
	rest map[string]condition
	// sorted is false if the span's order is not the one asked for.
	sorted bool
}

func (p plan) matches(row Row) bool {
	if len(p.rest) == 0 {
		return true
	}
	f := fieldsOf(row.Value)
	for name, c := range p.rest {
		if !c.holds(f.part(name)) {
			return false
		}
	}
	return true
}

// plan picks the index that has the order, and then the one that leaves least to check.
func (c collection) plan(where plugin.Where, orderBy []string) (best plan, err error) {
	indexes, conditions := c.indexes(), map[string]condition{}
	for _, name := range slices.AppendSeq(slices.Clone(orderBy), maps.Keys(where)) {
		if name = strings.TrimPrefix(name, "-"); !slices.Contains(slices.Concat(indexes...), name) {
			return best, fmt.Errorf("an index of %s on %.80q is %w", c.name, name, plugin.ErrUndeclared)
		}
	}
	for name, given := range where {
		if conditions[name], err = conditionOf(given); err != nil {
			return best, fmt.Errorf("the condition on %s is %w", name, err)
		}
	}
	best = c.planOn(nil, conditions, orderBy)
	for _, index := range indexes {
		if p := c.planOn(index, conditions, orderBy); p.sorted && !best.sorted || p.sorted == best.sorted && len(p.rest) < len(best.rest) {
			best = p
		}
	}
	return best, nil
}

func (c collection) planOn(index plugin.Index, conditions map[string]condition, orderBy []string) plan {
	p := plan{span: Span{Collection: c.name, Index: nameOf(index)}, rest: maps.Clone(conditions)}
	prefix := ""
	for len(index) > 0 {
		part, fixed := conditions[index[0]].only()
		if !fixed {
			break
		}
		delete(p.rest, index[0])
		prefix, index = prefix+part, index[1:]
	}
	p.span.From, p.span.To = prefix, prefix+beyond
	if len(index) > 0 {
		if next, bounded := conditions[index[0]]; bounded {
			if p.span.From, p.span.To = prefix+next.from, prefix+next.to; next.among == nil {
				delete(p.rest, index[0])
			}
		}
	}
	// A field that has one value orders nothing.
	orderBy = slices.DeleteFunc(slices.Clone(orderBy), func(name string) bool {
		_, fixed := conditions[strings.TrimPrefix(name, "-")].only()
		return fixed
	})
	p.descending, p.sorted = len(orderBy) > 0 && strings.HasPrefix(orderBy[0], "-"), len(orderBy) <= len(index)
	for i := 0; p.sorted && i < len(orderBy); i++ {
		name, descending := strings.CutPrefix(orderBy[i], "-")
		p.sorted = name == index[i] && descending == p.descending
	}
	return p
}
