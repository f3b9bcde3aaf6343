package content

import (
	"bytes"
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// actor is whoever is at work, with the role that they have in the entry's collection.
func (t *target) actor() contracts.Actor { return t.who.For(t.collection) }

// visible is the collection without the fields that are hidden from the actor.
func (t *target) visible() contracts.Collection {
	return t.collection.Only(func(f contracts.Field) bool { return t.who.Sees(t.collection, f) })
}

// checkWritable refuses a change to a field that is read-only for the actor. Sending a value back as it was is none.
func (t *target) checkWritable(changes, before contracts.Data) error {
	for _, f := range t.collection.Stored {
		if value, given := changes[f.Slug]; given && !t.who.MayChange(t.collection, f) && !sameValue(value, before[f.Slug]) {
			return errReadOnly(f.Slug)
		}
	}
	return nil
}

// sameValue takes an empty list for no value, since blocks are shown so.
func sameValue(a, b json.RawMessage) bool {
	return bytes.Equal(a, b) || string(a) == "[]" && b == nil
}

func errReadOnly(path string) error {
	return contracts.Forbidden.At(path, contracts.IssueInvalidValue, "is read-only for your role")
}
