package collaboration

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// shared is an entry with those of its fields that are edited together.
type shared struct {
	content.Subject
	fields []contracts.RoomField
}

// isShared picks text, the one kind of value in which two edits can be merged without losing either.
// What all translations have in common is left out, since a peer may lack the right to change the others.
func isShared(f contracts.Field) bool {
	return slices.Contains([]string{"string", "text", "slug", "url", "portableText"}, f.Type) && f.Translatable
}

// editable refuses whoever may not change every shared field: a room shows them all, and its peers save for each other.
func (s *Service) editable(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (entry shared, err error) {
	if entry.Subject, err = s.Content.Subject(ctx, who, ref); err != nil || entry.MayEdit != nil {
		return entry, cmp.Or(err, entry.MayEdit)
	}
	whole, err := s.Catalog.CollectionByID(ctx, who.SiteID, entry.Collection.ID)
	for _, f := range whole.Stored {
		if !isShared(f) {
			continue
		}
		if !who.MayChange(whole, f) {
			return entry, contracts.Forbidden.Errorf("Your role may not change every text of this entry, so you edit it with a lock instead.")
		}
		entry.fields = append(entry.fields, contracts.RoomField{ID: f.ID, Slug: f.Slug, Type: f.Type, Digest: digest(entry.Values[f.Slug])})
	}
	return entry, err
}

// digest is the same however a value is written, since a row and a revision write it differently.
func digest(raw json.RawMessage) string {
	var value any
	decoder := json.NewDecoder(bytes.NewReader(raw))
	decoder.UseNumber()
	_ = decoder.Decode(&value) // no value is null
	sum := sha256.New()
	_ = json.NewEncoder(sum).Encode(value) // it came from JSON
	return hex.EncodeToString(sum.Sum(nil)[:16])
}

// stale names the fields whose saved value the room has not taken in. In a new room, that is all of them.
func (e shared) stale(room contracts.Room) (slugs []string) {
	for _, f := range e.fields {
		if !slices.Contains(room.Known, f) {
			slugs = append(slugs, f.Slug)
		}
	}
	return slugs
}

// fits reports whether all that a room holds is still a shared field, and so something that its members may see.
func (e shared) fits(room contracts.Room) bool {
	return !slices.ContainsFunc(room.Known, func(known contracts.RoomField) bool {
		return !slices.ContainsFunc(e.fields, func(f contracts.RoomField) bool {
			return f.ID == known.ID && f.Slug == known.Slug && f.Type == known.Type
		})
	})
}

// takeIn notes that the room's log holds the saved values of some fields.
func (e shared) takeIn(room *contracts.Room, slugs []string) {
	named := func(f contracts.RoomField) bool { return slices.Contains(slugs, f.Slug) }
	room.Known = append(slices.DeleteFunc(room.Known, named), contracts.Where(e.fields, named)...)
	room.MustSee = room.Head
}
