package mcpapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// GuardedEntry is an entry, as the agent last saw it.
type GuardedEntry struct {
	Entry
	Guarded
}

type publication struct {
	GuardedEntry
	PublishedAt string `json:"publishedAt,omitempty" doc:"In ISO 8601. Without it, the date of first publication stays."`
}

type schedule struct {
	GuardedEntry
	ScheduledAt string `json:"scheduledAt" doc:"A future time, in ISO 8601 with its offset."`
}

// looselyGuarded is an entry whose _rev may be left out.
type looselyGuarded struct {
	Entry
	content.Guard
}

type comparison struct {
	Entry
	Formatted
}

type history struct {
	Entry
	Limit *int `json:"limit,omitempty" minimum:"1" maximum:"100" doc:"20 unless given."`
	Formatted
}

type revisionToRestore struct {
	RevisionID string `json:"revisionId"`
	content.Guard
}

func addPublishingTools(box toolbox, service *content.Service, text richText) {
	add(box, overwrites, "content_publish", "Make an entry's draft live.",
		func(ctx context.Context, who contracts.Actor, in *publication) (any, error) {
			return service.Publish(ctx, who, in.ref(), content.Publication{PublishedAt: in.PublishedAt, Guard: in.guard()})
		})
	add(box, overwrites, "content_unpublish", "Take an entry from its readers. Its values stay, as a draft.",
		func(ctx context.Context, who contracts.Actor, in *GuardedEntry) (any, error) {
			return service.Unpublish(ctx, who, in.ref(), in.guard())
		})
	add(box, overwrites, "content_schedule", "Have an entry's draft published at a future time.",
		func(ctx context.Context, who contracts.Actor, in *schedule) (any, error) {
			return service.Schedule(ctx, who, in.ref(), content.Schedule{ScheduledAt: in.ScheduledAt, Guard: in.guard()})
		})
	add(box, adds, "content_unschedule", "Cancel an entry's schedule.",
		func(ctx context.Context, who contracts.Actor, in *looselyGuarded) (any, error) {
			return service.Unschedule(ctx, who, in.ref(), in.Guard)
		})
	add(box, overwrites, "content_discard_draft", "Drop an entry's pending draft. It stays in the history.",
		func(ctx context.Context, who contracts.Actor, in *GuardedEntry) (any, error) {
			return service.DiscardDraft(ctx, who, in.ref(), in.guard())
		})
	add(box, reads, "content_compare", "Get an entry's live values beside its pending draft.",
		func(ctx context.Context, who contracts.Actor, in *comparison) (any, error) {
			sides, err := service.Compare(ctx, who, in.ref())
			if err != nil {
				return nil, err
			}
			return sides, text.show(ctx, who, in.Collection, in.Formatted, sides.Live, sides.Draft)
		})
	add(box, reads, "revision_list", "List an entry's revisions, newest first.",
		func(ctx context.Context, who contracts.Actor, in *history) (any, error) {
			if in.Limit == nil {
				in.Limit = new(20)
			}
			past, err := service.History(ctx, who, in.ref(), in.Limit)
			if err != nil {
				return nil, err
			}
			values := contracts.Map(past.Items, func(item content.RevisionItem) contracts.Data { return item.Data })
			return past, text.show(ctx, who, in.Collection, in.Formatted, values...)
		})
	add(box, overwrites, "revision_restore", "Copy a revision into a new draft of its entry. What is live stays.",
		func(ctx context.Context, who contracts.Actor, in *revisionToRestore) (any, error) {
			return service.RestoreRevision(ctx, who, in.RevisionID, in.Guard)
		})
}
