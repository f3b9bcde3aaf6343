package entries

import (
	"context"
	"encoding/json"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// maxScreenedReads is how often a page is read again because some of it was withheld.
const maxScreenedReads = 200

// Filter is plugins' say in what readers get.
type Filter interface {
	// Filters reports whether Apply has anything to do for a collection.
	Filters(ctx context.Context, c contracts.Collection) (bool, error)
	// Apply takes entries with every field, and returns those that are not withheld, in order.
	Apply(ctx context.Context, c contracts.Collection, all []contracts.Entry) ([]contracts.Entry, error)
}

// Screen passes what is read through a Sight without drafts by the Filter. Every route reads so, and so none can forget it.
type Screen struct{ Filter Filter }

// Applies reports whether reads of c are filtered.
func (s Screen) Applies(ctx context.Context, c contracts.Collection) (bool, error) {
	if c.Whole == nil {
		return false, nil
	}
	return s.Filter.Filters(ctx, *c.Whole)
}

// Read reads every field, since what a filter goes by may not be among those that were asked for.
func (s Screen) Read(ctx context.Context, c contracts.Collection, read func(contracts.Collection) ([]contracts.Entry, error)) ([]contracts.Entry, error) {
	if applies, err := s.Applies(ctx, c); err != nil {
		return nil, err
	} else if !applies {
		return read(c)
	}
	all, err := read(*c.Whole)
	if err != nil {
		return nil, err
	}
	return s.pass(ctx, c, all)
}

func (s Screen) pass(ctx context.Context, c contracts.Collection, all []contracts.Entry) ([]contracts.Entry, error) {
	all, err := s.Filter.Apply(ctx, *c.Whole, contracts.Where(all, contracts.Entry.IsLive))
	for _, e := range all {
		maps.DeleteFunc(e.Data, func(slug string, _ json.RawMessage) bool {
			_, inSight := c.Field(slug)
			return !inSight
		})
	}
	return all, err
}

// Screened is a Reader behind a Screen.
type Screened struct {
	Screen
	Rows Reader
}

// ByID implements Reader.
func (s Screened) ByID(ctx context.Context, c contracts.Collection, id string) (contracts.Entry, bool, error) {
	if c.Whole == nil {
		return s.Rows.ByID(ctx, c, id)
	}
	all, err := s.Read(ctx, c, func(c contracts.Collection) ([]contracts.Entry, error) {
		e, found, err := s.Rows.ByID(ctx, c, id)
		return map[bool][]contracts.Entry{true: {e}}[found], err
	})
	if len(all) == 0 {
		return contracts.Entry{}, false, err
	}
	return all[0], true, err
}

// ByIDs implements Reader.
func (s Screened) ByIDs(ctx context.Context, c contracts.Collection, ids []string) ([]contracts.Entry, error) {
	return s.Read(ctx, c, func(c contracts.Collection) ([]contracts.Entry, error) { return s.Rows.ByIDs(ctx, c, ids) })
}

// BySlug implements Reader.
func (s Screened) BySlug(ctx context.Context, c contracts.Collection, slug, locale string) ([]contracts.Entry, error) {
	return s.Read(ctx, c, func(c contracts.Collection) ([]contracts.Entry, error) { return s.Rows.BySlug(ctx, c, slug, locale) })
}

// InGroup implements Reader.
func (s Screened) InGroup(ctx context.Context, c contracts.Collection, group, locale string) ([]contracts.Entry, error) {
	return s.Read(ctx, c, func(c contracts.Collection) ([]contracts.Entry, error) { return s.Rows.InGroup(ctx, c, group, locale) })
}

// InGroups implements Reader.
func (s Screened) InGroups(ctx context.Context, c contracts.Collection, groups []string) ([]contracts.Entry, error) {
	return s.Read(ctx, c, func(c contracts.Collection) ([]contracts.Entry, error) { return s.Rows.InGroups(ctx, c, groups) })
}

// List implements Reader. A page is full and its cursor is of an entry that it shows, so neither tells of one that is left out.
func (s Screened) List(ctx context.Context, c contracts.Collection, query contracts.EntryQuery) ([]contracts.Entry, *contracts.EntryPosition, error) {
	if applies, err := s.Applies(ctx, c); err != nil {
		return nil, nil, err
	} else if !applies {
		return s.Rows.List(ctx, c, query)
	}
	// Whether a filter had anything to look at would otherwise show in the headers, and so whether a guess at a value was right.
	onField := func(o contracts.Operand) bool { return o.Key == "" }
	if query.Search != nil || query.Area != nil || readsAny(query, onField) {
		reading.Narrow(ctx, reading.Guarded)
	}
	var shown []contracts.Entry
	size, skipped := query.Limit, query.Offset
	query.Limit, query.Offset, query.Placed = size+1, 0, true
	for range maxScreenedReads {
		read, next, err := s.Rows.List(ctx, *c.Whole, query)
		if err == nil {
			read, err = s.pass(ctx, c, read)
		}
		shown = append(shown, contracts.Where(read, func(e contracts.Entry) bool { return !betrays(query, c, e) })...)
		passed := min(skipped, len(shown))
		if shown, skipped = shown[passed:], skipped-passed; len(shown) > size {
			return shown[:size], shown[size-1].Position, err
		}
		if query.After, query.Limit = next, contracts.MaxPageSize; next == nil || err != nil {
			return shown, nil, err
		}
	}
	return nil, nil, contracts.ValidationError.Errorf("Too much of this list is withheld to fill a page. Ask for less of it.")
}

// betrays reports whether an entry's being found, or its place, would tell of a value that a filter has changed.
func betrays(query contracts.EntryQuery, c contracts.Collection, e contracts.Entry) bool {
	title, _ := c.Whole.Title()
	return slices.ContainsFunc(e.Altered, func(slug string) bool {
		f, isField := c.Whole.Field(slug)
		reads := func(o contracts.Operand) bool {
			return o.Field.ID == f.ID || o.Key == contracts.ByTitle && f.ID == title.ID
		}
		return isField && (query.Search != nil || query.Area != nil && f.Type == "geo" || query.Words != "" && f.ID == title.ID || readsAny(query, reads))
	})
}

// readsAny reports whether a query filters or sorts by an operand of some kind.
func readsAny(query contracts.EntryQuery, is func(contracts.Operand) bool) bool {
	return slices.ContainsFunc(query.Conditions, func(c contracts.Condition) bool { return is(c.Operand) }) ||
		slices.ContainsFunc(query.SortKeys(), func(key contracts.SortKey) bool { return is(key.Operand) })
}
