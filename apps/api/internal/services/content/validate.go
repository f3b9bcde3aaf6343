package content

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// defaults is the data of an entry that was given none.
func defaults(c contracts.Collection) contracts.Data {
	data := contracts.Data{}
	for _, f := range c.Fields {
		if f.DefaultValue != nil {
			data[f.Slug] = f.DefaultValue
		}
	}
	return data
}

// parseChanges checks the values that are given, and returns them as they are stored.
func parseChanges(c contracts.Collection, given contracts.Data, issues *contracts.Issues) contracts.Data {
	parsed := make(contracts.Data, len(given))
	for _, f := range c.Fields {
		if raw, ok := given[f.Slug]; ok {
			parsed[f.Slug] = fieldtypes.Parse(f.FieldOptions, f.Slug, raw, issues)
		}
	}
	if len(parsed) == len(given) {
		return parsed
	}
	for _, key := range slices.Sorted(maps.Keys(given)) {
		if _, known := parsed[key]; !known {
			issues.Add(contracts.Excerpt(key), contracts.IssueUnknownField, "is not a field of %s", c.Slug)
		}
	}
	return parsed
}

// checkWhole checks all of an entry, so a required value must be there.
func checkWhole(c contracts.Collection, data contracts.Data, issues *contracts.Issues) {
	for _, f := range c.Stored {
		fieldtypes.Parse(f.FieldOptions, f.Slug, data[f.Slug], issues)
	}
}

// checkSize keeps an entry small enough to be sent back in one request.
func checkSize(data contracts.Data, issues *contracts.Issues) {
	size := 0
	for _, value := range data {
		size += len(value)
	}
	if size > contracts.MaxBodyBytes {
		issues.Add("data", contracts.IssueTooBig, "must be at most %d MB in all", contracts.MaxBodyBytes>>20)
	}
}

// checkStorable refuses values that the entry's row cannot take: those that
// another entry holds in a unique field, and those too long for an index.
func (s *Service) checkStorable(ctx context.Context, t *target, data contracts.Data) error {
	var tooLong, taken contracts.Issues
	for _, f := range t.collection.Fields {
		value := data[f.Slug]
		if fieldtypes.TooLongToIndex(f.FieldOptions, value) {
			tooLong.Add(f.Slug, contracts.IssueTooBig, "must be at most %d bytes long, because the field is indexed or unique", contracts.MaxIndexedBytes)
		}
		holder, found, err := s.holder(ctx, t, f, value)
		if err != nil {
			return err
		}
		if found {
			taken.Add(f.Slug, contracts.IssueNotUnique, "must be unique, and is taken by %s", describe(holder))
		}
	}
	return cmp.Or(tooLong.Err(), taken.As(contracts.Conflict))
}

func (s *Service) holder(ctx context.Context, t *target, f contracts.Field, value json.RawMessage) (contracts.Entry, bool, error) {
	if !f.Unique || fieldtypes.IsBlank(value) {
		return contracts.Entry{}, false, nil
	}
	return s.Entries.Holder(ctx, t.collection, t.Entry, f, value)
}

// describe names an entry that is in the way, and says so when it is out of sight.
func describe(e contracts.Entry) string {
	if e.InTrash() {
		return "entry " + e.ID + ", which is in the trash"
	}
	return "entry " + e.ID
}
