package pluginhost

import (
	"cmp"
	"encoding/base64"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const (
	defaultLimit = 50
	// maxPassedOver is how many records a query may read in vain.
	maxPassedOver = 100_000
)

func (c collection) Query(query plugin.Query) (page plugin.List[plugin.Record], err error) {
	p, err := c.plan(query.Where, query.OrderBy)
	if err := cmp.Or(c.indexed(), err); err != nil {
		return page, err
	}
	decoded, err := base64.RawURLEncoding.DecodeString(query.Cursor)
	order := strings.Join(query.OrderBy, ",") + " " + p.span.Index + " "
	position, ours := strings.CutPrefix(string(decoded), order)
	if query.Cursor != "" && (err != nil || !ours || !utf8.ValidString(position) || strings.Contains(position, "\x00")) {
		return page, invalid("the cursor is not one of this query's")
	}
	limit := min(cmp.Or(max(query.Limit, 0), defaultLimit), maxBatch)
	var rows []Row
	if p.sorted {
		rows, err = c.inOrder(p, position, limit)
	} else {
		rows, err = c.sortedHere(p, query.OrderBy, position)
	}
	page.Items = []plugin.Record{}
	for i, bytes := 0, 0; i < len(rows); i++ {
		if bytes += len(rows[i].Value); i == limit || bytes > maxListedBytes {
			page.Cursor = base64.RawURLEncoding.EncodeToString([]byte(order + rows[i-1].Key))
			break
		}
		page.Items = append(page.Items, rows[i].record())
	}
	return page, err
}

// inOrder returns a page's rows, and one more if there is one.
func (c collection) inOrder(p plan, position string, limit int) (rows []Row, err error) {
	if position != "" {
		p.span = p.span.after(position, p.descending)
	}
	bytes := 0
	err = c.matching(p, min(limit+1, 200), func(row Row) (bool, error) {
		rows, bytes = append(rows, row), bytes+len(row.Value)
		return len(rows) <= limit && bytes <= maxListedBytes, nil
	})
	return rows, err
}

// sortedHere is for an order that no index has. Its rows' keys are their places.
func (c collection) sortedHere(p plan, orderBy []string, position string) ([]Row, error) {
	type sortable struct {
		Row
		parts []string
	}
	var all []sortable
	bytes := 0
	err := c.matching(p, 200, func(row Row) (bool, error) {
		f, parts := fieldsOf(row.Value), make([]string, len(orderBy))
		for i, name := range orderBy {
			parts[i] = f.part(strings.TrimPrefix(name, "-"))
		}
		if all, bytes = append(all, sortable{row, parts}), bytes+len(row.Value); len(all) > maxListed || bytes > maxListedBytes {
			return false, invalid("more than %d records or %d MB match, and no index of %s has their order", maxListed, maxListedBytes>>20, c.name)
		}
		return true, nil
	})
	slices.SortStableFunc(all, func(a, b sortable) int {
		for i, name := range orderBy {
			if order := strings.Compare(a.parts[i], b.parts[i]); order != 0 {
				return map[bool]int{false: order, true: -order}[strings.HasPrefix(name, "-")]
			}
		}
		return 0
	})
	var rows []Row
	passed, _ := strconv.Atoi(position) // the first page has none
	for i := max(passed, 0); i < len(all) && err == nil; i++ {
		rows = append(rows, Row{strconv.Itoa(i + 1), all[i].ID, all[i].Value})
	}
	return rows, err
}

func (c collection) matching(p plan, size int, visit func(Row) (bool, error)) error {
	passedOver := 0
	return c.walk(c.ctx, p.span, p.descending, size, func(row Row) (bool, error) {
		if p.matches(row) {
			return visit(row)
		}
		if passedOver++; passedOver > maxPassedOver {
			return false, invalid("the query passed over %d records; give %s one index with all of its fields", maxPassedOver, c.name)
		}
		return true, nil
	})
}

func (c collection) Count(where plugin.Where) (count int, err error) {
	p, err := c.plan(where, nil)
	if err := cmp.Or(c.indexed(), err); err != nil {
		return 0, err
	}
	if len(p.rest) == 0 {
		return c.backend.Count(c.ctx, p.span)
	}
	err = c.matching(p, 200, func(Row) (bool, error) {
		count++
		return true, nil
	})
	return count, err
}
