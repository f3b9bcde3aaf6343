package contracts

import "context"

// Action names a change. Audit logs hold these, so they are never renamed.
type Action string

// The actions.
const (
	ContentCreated          Action = "content.created"
	ContentUpdated          Action = "content.updated"
	ContentPublished        Action = "content.published"
	ContentUnpublished      Action = "content.unpublished"
	ContentScheduled        Action = "content.scheduled"
	ContentUnscheduled      Action = "content.unscheduled"
	ContentScheduleFailed   Action = "content.schedule_failed"
	ContentDraftDiscarded   Action = "content.draft_discarded"
	ContentRevisionRestored Action = "content.revision_restored"
	ContentTrashed          Action = "content.trashed"
	ContentRestored         Action = "content.restored"
	ContentDeleted          Action = "content.deleted"
	ContentLocked           Action = "content.locked"
	ContentUnlocked         Action = "content.unlocked"
	CollectionCreated       Action = "collection.created"
	CollectionUpdated       Action = "collection.updated"
	CollectionDeleted       Action = "collection.deleted"
	FieldCreated            Action = "field.created"
	FieldUpdated            Action = "field.updated"
	FieldDeleted            Action = "field.deleted"
	SettingsUpdated         Action = "settings.updated"
	SiteCreated             Action = "site.created"
	SiteUpdated             Action = "site.updated"
	SiteDeleted             Action = "site.deleted"
	MemberAdded             Action = "member.added"
	TokenCreated            Action = "token.created"
	TokenRevoked            Action = "token.revoked"
)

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
}

// Events is where a service emits.
type Events interface {
	Emit(ctx context.Context, event Event) error
}

// Transactor runs fn in a transaction that travels in its context. Writes to one
// site take turns, so what fn reads of that site stays true until it returns.
// A call inside another joins it.
type Transactor interface {
	InSite(ctx context.Context, siteID string, fn func(context.Context) error) error
	// InInstance is for sites and accounts, which belong to no site.
	InInstance(ctx context.Context, fn func(context.Context) error) error
}

// Policy decides what an actor may do.
type Policy interface {
	// Require refuses unless both the token's scopes and the role allow permission.
	Require(who Actor, permission Permission) error
	// Grants asks of the role alone.
	Grants(who Actor, permission Permission) bool
}

// Kernel is what every service is built on.
type Kernel struct {
	Transactor
	Policy
	Events
	Clock
}

// Write checks a permission, then runs fn in a transaction of the actor's site.
func (k Kernel) Write(ctx context.Context, who Actor, permission Permission, fn func(context.Context) error) error {
	if err := k.Require(who, permission); err != nil {
		return err
	}
	return k.InSite(ctx, who.SiteID, fn)
}
