package pluginhost

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// step is a write, with its data as it is stored.
type step struct {
	plugin.Write
	value json.RawMessage
}

// commit runs none of the plugin's code in its transaction, so no plugin can hold up another's write.
func (s scope) commit(writes ...plugin.Write) error {
	if len(writes) > maxBatch {
		return invalid("one call takes at most %d records", maxBatch)
	}
	steps, seen := map[string][]step{}, map[[2]string]bool{}
	for _, write := range writes {
		value, err := encode(write.Data)
		if err := cmp.Or(err, collection{s, write.Collection}.ready(write.ID)); err != nil {
			return err
		}
		if seen[[2]string{write.Collection, write.ID}] {
			return invalid("the record %.80q is written twice in one commit", write.ID)
		}
		seen[[2]string{write.Collection, write.ID}] = true
		steps[write.Collection] = append(steps[write.Collection], step{write, value})
	}
	return s.apply(steps)
}

func (s scope) apply(steps map[string][]step) error {
	names := slices.Sorted(maps.Keys(steps))
	for _, name := range names {
		// Of a write's work, only the check of what is unique reads other records' keys.
		if len(s.Manifest.Storage[name].Unique) > 0 {
			if err := (collection{s, name}).reindex(); err != nil {
				return err
			}
		}
	}
	return s.backend.Atomically(s.ctx, func(ctx context.Context) error {
		for _, name := range names {
			if err := (collection{s, name}).take(ctx, steps[name]); err != nil {
				return err
			}
		}
		return s.outdate(ctx, names...)
	})
}

// outdate drops the cached replies that were shaped by some collections.
func (s scope) outdate(ctx context.Context, names ...string) error {
	if slices.ContainsFunc(names, func(name string) bool { return s.Manifest.Storage[name].Cacheable }) {
		return s.backend.SettingsChanged(ctx)
	}
	return nil
}

func (c collection) take(ctx context.Context, steps []step) error {
	// Should another version have come between, this leaves word that these records lack its keys.
	if _, err := c.reindexSome(ctx); err != nil {
		return err
	}
	before, err := c.readFor(ctx, steps)
	if err != nil {
		return err
	}
	var erased []string
	for _, s := range steps {
		was, exists := before[s.ID]
		if s.IfAbsent && exists || s.IfPresent && !exists || s.IfStill != nil && string(s.IfStill) != was {
			return fmt.Errorf("%.80q of %s: %w", s.ID, c.name, plugin.ErrChanged)
		}
		if s.Delete {
			erased = append(erased, s.ID)
		}
	}
	if len(erased) > 0 {
		_, err = c.backend.Erase(ctx, c.name, erased)
	}
	for i := 0; i < len(steps) && err == nil; i++ {
		if !steps[i].Delete {
			err = c.store(ctx, steps[i], before[steps[i].ID])
		}
	}
	return err
}

// readFor returns the records on which some steps depend.
func (c collection) readFor(ctx context.Context, steps []step) (map[string]string, error) {
	var ids []string
	for _, s := range steps {
		if s.IfAbsent || s.IfPresent || s.IfStill != nil || s.Add != nil {
			ids = append(ids, s.ID)
		}
	}
	values := map[string]string{}
	for some := range slices.Chunk(ids, 50) {
		rows, err := c.backend.Read(ctx, c.name, some)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			values[row.ID] = row.Value
		}
	}
	return values, nil
}

func (c collection) store(ctx context.Context, s step, before string) (err error) {
	if s.Add != nil {
		if s.value, err = added(s, before); err != nil {
			return err
		}
	}
	f := fieldsOf(string(s.value))
	keys, err := c.keysOf(s.ID, f)
	if err := cmp.Or(err, c.checkUnique(ctx, s.ID, f)); err != nil {
		return err
	}
	return c.backend.Write(ctx, c.name, s.ID, string(s.value), keys)
}

func added(s step, before string) (json.RawMessage, error) {
	var kept, given plugin.Data
	if json.Unmarshal([]byte(cmp.Or(before, "null")), &kept) != nil || json.Unmarshal(s.value, &given) != nil {
		return nil, invalid("%.80q must be an object to add to", s.ID)
	}
	record := plugin.Data{}
	maps.Copy(record, kept)
	maps.Copy(record, given)
	for field, by := range s.Add {
		sum, err := plus(field, record[field], by)
		if err != nil {
			return nil, err
		}
		record[field] = strconv.AppendInt(nil, sum, 10)
	}
	return encode(record)
}

// plus adds to the whole number that a name holds, which is 0 if it holds nothing.
func plus(name string, value json.RawMessage, by int64) (int64, error) {
	var before int64
	if value != nil && json.Unmarshal(value, &before) != nil {
		return 0, invalid("%.80q does not hold a whole number", name)
	}
	if before+by > before != (by > 0) {
		return 0, invalid("the sum would not fit 64 bits")
	}
	return before + by, nil
}
