package pluginhost

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// LayoutCollection says which indexes the records have keys for. Whatever copies records without their keys leaves it out.
const LayoutCollection = ":indexes"

// reindexRun is how many records one transaction gives new keys.
const reindexRun = 200

// layout is the indexes that a collection's records have keys for.
type layout struct {
	Indexes string `json:"indexes"`
	// From is the first id that still has older keys, while Partial.
	From    string `json:"from,omitempty"`
	Partial bool   `json:"partial,omitempty"`
}

// Reindex gives the records the keys that this version of the plugin declares, which its first queries would otherwise have to.
func (s *Session) Reindex(ctx context.Context) (err error) {
	for name := range s.Manifest.Storage {
		err = cmp.Or(err, collection{scope{s, ctx}, name}.reindex())
	}
	return err
}

// reindex comes before each use of the keys, since another version may have had the records meanwhile. If it is cut short, the next one goes on.
func (c collection) reindex() error {
	have, err := c.layout(c.ctx)
	for done := !have.Partial; !done && err == nil; {
		err = c.backend.Atomically(c.ctx, func(ctx context.Context) (err error) {
			done, err = c.reindexSome(ctx)
			return err
		})
	}
	return err
}

// layout is how far the records have this version's keys.
func (c collection) layout(ctx context.Context) (have layout, _ error) {
	wanted, _ := plugin.Encode(c.indexes()) // lists of text always encode
	stored, err := c.backend.Read(ctx, LayoutCollection, []string{c.name})
	if len(stored) > 0 {
		err = json.Unmarshal([]byte(stored[0].Value), &have)
	}
	if have.Indexes != string(wanted) {
		have = layout{Indexes: string(wanted), Partial: true}
	}
	return have, err
}

func (c collection) reindexSome(ctx context.Context) (done bool, _ error) {
	have, err := c.layout(ctx)
	if err != nil || !have.Partial {
		return true, err
	}
	rows, err := c.backend.Scan(ctx, Span{Collection: c.name, From: have.From, To: beyond}, false, reindexRun)
	for i := 0; i < len(rows) && err == nil; i++ {
		keys, tooLong := c.keysOf(rows[i].ID, fieldsOf(rows[i].Value))
		if tooLong != nil {
			c.logger.Warn("a plugin's record is left out of a new index", "error", tooLong)
		}
		have.From, err = rows[i].ID+"\x01", c.backend.Write(ctx, c.name, rows[i].ID, rows[i].Value, keys)
	}
	if err != nil {
		return true, err
	}
	if len(rows) < reindexRun {
		have = layout{Indexes: have.Indexes}
	}
	encoded, _ := plugin.Encode(have) // text always encodes
	return !have.Partial, c.backend.Write(ctx, LayoutCollection, c.name, string(encoded), nil)
}
