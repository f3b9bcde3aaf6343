package contracts

import "context"

// Details is what else is worth knowing about a change. It never holds a secret.
type Details map[string]any

// Change is what every event tells: who did what to which thing.
type Change struct {
	// Action is empty for a step of another change, which leaves no record in the audit log.
	Action Action
	// By.SiteID is the site changed, and empty for a change to the instance.
	By       Actor
	TargetID string
	// Collection is the slug of the collection concerned, if any.
	Collection string
	Details    Details
	// Outdates is the tags of the delivery replies that the change makes stale.
	Outdates []string
}

// Summary implements Event.
func (c Change) Summary() Change { return c }

// RenamedCollection returns the slug that Collection had, if the change gave it a new one.
func (c Change) RenamedCollection() (previous string, renamed bool) {
	previous, renamed = c.Details["previousSlug"].(string)
	return previous, renamed && c.Action == CollectionUpdated
}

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
	// CopiedFrom is the entry that a new one duplicates or translates.
	CopiedFrom string
	// Before is its row as it was, and zero for an entry that is new or only follows a translation.
	Before Entry
}

// SchemaChanged follows a change to a collection or its fields. It adds no record to the audit log.
type SchemaChanged struct {
	Change
	Before, After Collection
}

// CommentChanged is a comment that is new, or has been moderated.
type CommentChanged struct {
	Change
	Comment Comment
	Schema  Collection
	// Entry is the one that a new comment is on, and Metadata what plugins have noted of it.
	Entry    Entry
	Metadata Data
	// Before is the status that a moderated one had.
	Before CommentStatus
}

// Events is where a service emits.
type Events interface {
	Emit(ctx context.Context, event Event) error
}
