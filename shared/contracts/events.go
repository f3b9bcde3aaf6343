package contracts

import "context"

// Details is what else is worth knowing about a change. It never holds a secret.
type Details map[string]any

// Change is what every event tells: who did what to which thing.
type Change struct {
	Action Action
	// By.SiteID is the site changed, and empty for a change to the instance.
	By       Actor
	TargetID string
	// Collection is the slug of the collection concerned, if any.
	Collection string
	Details    Details
}

// Summary implements Event.
func (c Change) Summary() Change { return c }

// Event is emitted inside the transaction of its change. Where subscribers need
// more than a Change, the event is a type that embeds one.
type Event interface {
	Summary() Change
}

// EntryChanged is a change to an entry.
type EntryChanged struct {
	Change
	// Entry is its state afterwards.
	Entry Entry
	// Draft is its pending values, or nil.
	Draft Data
	// Schema is its collection.
	Schema Collection
}

// Events is where a service emits.
type Events interface {
	Emit(ctx context.Context, event Event) error
}
