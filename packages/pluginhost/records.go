package pluginhost

import (
	"context"
	"strings"
	"unicode/utf8"
)

const (
	maxIDBytes = 512
	// maxBatch is how many records one call reads or writes.
	maxBatch = 1000
)

// Records keeps a plugin's values, and the keys that lead to them. It knows nothing of what either means.
type Records interface {
	// Atomically runs fn while nothing else writes, and undoes its work if it fails.
	Atomically(ctx context.Context, fn func(context.Context) error) error
	// Read returns those of some records that exist, in any order and without keys.
	Read(ctx context.Context, collection string, ids []string) ([]Row, error)
	// Write stores a record, with keys by index in place of those that it had.
	Write(ctx context.Context, collection, id, value string, keys map[string]string) error
	// Erase removes records with their keys, and counts them.
	Erase(ctx context.Context, collection string, ids []string) (int, error)
	// Scan returns the records of a span, by key.
	Scan(ctx context.Context, span Span, descending bool, limit int) ([]Row, error)
	Count(ctx context.Context, span Span) (int, error)
}

// Row is a stored record, with the key at which it was found.
type Row struct{ Key, ID, Value string }

// Span is the keys of an index from From up to, but without, To. Without an index, the keys are the ids.
type Span struct{ Collection, Index, From, To string }

// beyond sorts after any key, and after anything that can follow a part of one.
const beyond = string(utf8.MaxRune)

func checkID(id string) error {
	if id == "" || len(id) > maxIDBytes || !utf8.ValidString(id) || strings.ContainsAny(id, "\x00"+beyond) {
		return invalid("a key, id or name must be text of 1 to %d bytes", maxIDBytes)
	}
	return nil
}

func checkIDs(ids []string) error {
	if len(ids) > maxBatch {
		return invalid("one call takes at most %d records", maxBatch)
	}
	for _, id := range ids {
		if err := checkID(id); err != nil {
			return err
		}
	}
	return nil
}

// walk visits the rows of a span, from the database in runs of a size, until visit returns false.
func (s scope) walk(ctx context.Context, span Span, descending bool, size int, visit func(Row) (bool, error)) error {
	for {
		rows, err := s.backend.Scan(ctx, span, descending, size)
		for _, row := range rows {
			if more, err := visit(row); !more || err != nil {
				return err
			}
		}
		if err != nil || len(rows) < size {
			return err
		}
		span, size = span.after(rows[len(rows)-1].Key, descending), min(size*2, 200)
	}
}

// after is the rest of a span past a key.
func (s Span) after(key string, descending bool) Span {
	if descending {
		s.To = min(s.To, key)
	} else {
		s.From = max(s.From, key+"\x01")
	}
	return s
}
