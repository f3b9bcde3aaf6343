package pluginhost

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

type collection struct {
	scope
	name string
}

func (c collection) indexes() []plugin.Index {
	declared := c.Manifest.Storage[c.name]
	return slices.Concat(declared.Indexes, declared.Unique)
}

func (c collection) ready(ids ...string) error {
	switch declared, is := c.Manifest.Storage[c.name]; {
	case !is:
		return fmt.Errorf("the storage collection %.80q is %w", c.name, plugin.ErrUndeclared)
	case declared.Cacheable:
		return cmp.Or(c.live(), checkIDs(ids))
	default:
		return cmp.Or(c.begin(), checkIDs(ids))
	}
}

// indexed is ready for a use of the keys.
func (c collection) indexed(ids ...string) error {
	if err := c.ready(ids...); err != nil {
		return err
	}
	return c.reindex()
}

func (c collection) Get(id string, into any) (bool, error) {
	found, err := c.GetMany(id)
	if len(found) == 0 {
		return false, err
	}
	return true, json.Unmarshal(found[0].Data, into)
}

func (c collection) GetMany(ids ...string) ([]plugin.Record, error) {
	if err := c.ready(ids...); err != nil {
		return nil, err
	}
	records, bytes := []plugin.Record{}, 0
	for some := range slices.Chunk(ids, 50) {
		rows, err := c.backend.Read(c.ctx, c.name, some)
		slices.SortFunc(rows, func(a, b Row) int { return slices.Index(some, a.ID) - slices.Index(some, b.ID) })
		for _, row := range rows {
			records, bytes = append(records, row.record()), bytes+len(row.Value)
		}
		if err != nil || bytes > maxListedBytes {
			return nil, cmp.Or(err, invalid("one call reads at most %d MB", maxListedBytes>>20))
		}
	}
	return records, nil
}

func (r Row) record() plugin.Record { return plugin.Record{ID: r.ID, Data: json.RawMessage(r.Value)} }

func (c collection) Put(id string, data any) error {
	encoded, err := encode(data)
	if err != nil {
		return err
	}
	return c.PutMany(plugin.Record{ID: id, Data: encoded})
}

func (c collection) PutMany(records ...plugin.Record) error {
	ids, steps := make([]string, len(records)), make([]step, len(records))
	for i, record := range records {
		encoded, err := encode(record.Data)
		if err != nil {
			return err
		}
		ids[i], steps[i] = record.ID, step{plugin.Write{ID: record.ID}, encoded}
	}
	if err := c.ready(ids...); err != nil {
		return err
	}
	return c.apply(map[string][]step{c.name: steps})
}

// keysOf leaves out a key that is too long, and says so.
func (c collection) keysOf(id string, f fields) (keys map[string]string, err error) {
	keys = map[string]string{}
	for _, index := range c.indexes() {
		if key := f.prefix(index) + id; len(key) <= maxKeyBytes {
			keys[nameOf(index)] = key
		} else {
			err = invalid("the id and the indexed %s of %.80q must together be at most %d bytes", nameOf(index), id, maxKeyBytes)
		}
	}
	return keys, err
}

func (c collection) checkUnique(ctx context.Context, id string, f fields) error {
	for _, index := range c.Manifest.Storage[c.name].Unique {
		if slices.ContainsFunc(index, func(name string) bool { return f.part(name) == partOf(nil) }) {
			continue
		}
		prefix := f.prefix(index)
		holders, err := c.backend.Scan(ctx, Span{c.name, nameOf(index), prefix, prefix + beyond}, false, 2)
		if err != nil || slices.ContainsFunc(holders, func(row Row) bool { return row.ID != id }) {
			return cmp.Or(err, fmt.Errorf("%w: another record of %s has the same %s", plugin.ErrConflict, c.name, nameOf(index)))
		}
	}
	return nil
}

func (c collection) Delete(ids ...string) (count int, err error) {
	if err := c.ready(ids...); err != nil || len(ids) == 0 {
		return 0, err
	}
	err = c.backend.Atomically(c.ctx, func(ctx context.Context) (err error) {
		count, err = c.backend.Erase(ctx, c.name, ids)
		if err != nil {
			return err
		}
		return c.outdate(ctx, c.name)
	})
	return count, err
}
