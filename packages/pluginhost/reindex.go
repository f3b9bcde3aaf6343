package pluginhost

import (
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

// Reindex gives the records the keys that this version of the plugin declares. If it is cut short, the next call goes on.
func (s *Session) Reindex(ctx context.Context) error {
	if s.indexed.Load() {
		return nil
	}
	for name := range s.Manifest.Storage {
		for c, done := (collection{scope{s, ctx}, name}), false; !done; {
			err := s.backend.Atomically(ctx, func(ctx context.Context) (err error) {
				done, err = c.reindexSome(ctx)
				return err
			})
			if err != nil {
				return err
			}
		}
	}
	s.indexed.Store(true)
	return nil
}

func (c collection) reindexSome(ctx context.Context) (done bool, _ error) {
	var have layout
	wanted, _ := plugin.Encode(c.indexes()) // lists of text always encode
	stored, err := c.backend.Read(ctx, LayoutCollection, []string{c.name})
	if len(stored) > 0 {
		err = json.Unmarshal([]byte(stored[0].Value), &have)
	}
	if have.Indexes != string(wanted) {
		have = layout{Indexes: string(wanted), Partial: true}
	}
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
	encoded, _ := plugin.Encode(have) // as above
	return !have.Partial, c.backend.Write(ctx, LayoutCollection, c.name, string(encoded), nil)
}

// DoubtIndexes has the next use of storage look at the keys again, since records may have come from elsewhere.
func (s *Session) DoubtIndexes() { s.indexed.Store(false) }
