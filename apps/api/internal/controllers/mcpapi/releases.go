package mcpapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/previews"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/releases"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// InRelease names a release.
type InRelease struct {
	ReleaseID string `json:"releaseId"`
}

type releaseFilter struct {
	Statuses []contracts.ReleaseStatus `json:"status,omitempty" doc:"Any of open, scheduled, failed, undone and published."`
	EntryID  string                    `json:"entryId,omitempty" doc:"Only those that have this entry."`
	Paged
}

type releasePage struct {
	InRelease
	Paged
}

type releaseChange struct {
	InRelease
	releases.ReleasePatch
}

type releaseAddition struct {
	InRelease
	releases.Addition
}

type releaseEntry struct {
	InRelease
	EntryID string `json:"entryId"`
}

type releaseTiming struct {
	InRelease
	releases.Timing
}

type releaseUndoing struct {
	InRelease
	releases.Undoing
}

type period struct {
	From string `json:"from,omitempty" doc:"Now, unless given."`
	To   string `json:"to,omitempty" doc:"31 days after from, unless given."`
}

func addReleaseTools(box toolbox, service *releases.Service) {
	add(box, reads, "release_list", "List the releases, newest first. A release publishes many entries at once.",
		func(ctx context.Context, who contracts.Actor, in *releaseFilter) (any, error) {
			return service.List(ctx, who, contracts.ReleaseQuery{Statuses: in.Statuses, EntryID: in.EntryID}, in.page())
		})
	add(box, reads, "release_get", "Get a release, with a page of its entries.",
		func(ctx context.Context, who contracts.Actor, in *releasePage) (any, error) {
			release, err := service.Get(ctx, who, in.ReleaseID)
			if err != nil {
				return nil, err
			}
			entries, err := service.Entries(ctx, who, in.ReleaseID, in.page())
			return map[string]any{"item": release, "entries": entries}, err
		})
	add(box, adds, "release_create", "Add an empty release.",
		func(ctx context.Context, who contracts.Actor, in *releases.ReleasePatch) (any, error) {
			return rest.Item(service.Create(ctx, who, *in))
		})
	add(box, overwrites, "release_update", "Rename a release, or describe it.",
		func(ctx context.Context, who contracts.Actor, in *releaseChange) (any, error) {
			return rest.Item(service.Update(ctx, who, in.ReleaseID, in.ReleasePatch))
		})
	add(box, overwrites, "release_delete", "Forget a release. Its entries stay as they are, and it can no longer be undone.",
		func(ctx context.Context, who contracts.Actor, in *InRelease) (any, error) {
			return rest.Gone(service.Delete(ctx, who, in.ReleaseID))
		})
	add(box, adds, "release_add_entries", "Add entries for a release to publish or unpublish.",
		func(ctx context.Context, who contracts.Actor, in *releaseAddition) (any, error) {
			return rest.Item(service.Add(ctx, who, in.ReleaseID, in.Addition))
		})
	add(box, overwrites, "release_remove_entry", "Take an entry out of a release.",
		func(ctx context.Context, who contracts.Actor, in *releaseEntry) (any, error) {
			return rest.Item(service.Remove(ctx, who, in.ReleaseID, in.EntryID))
		})
}

func addReleasingTools(box toolbox, service *releases.Service, links *previews.Service) {
	add(box, reads, "release_validate", "Name the entries that would keep a release from going out now.",
		func(ctx context.Context, who contracts.Actor, in *InRelease) (any, error) {
			return service.Validate(ctx, who, in.ReleaseID)
		})
	add(box, reads, "release_preview_url", "Make a link, good for an hour, that shows a release's drafts together.",
		func(ctx context.Context, who contracts.Actor, in *InRelease) (any, error) {
			return links.ReleaseLink(ctx, who, in.ReleaseID, "", "")
		})
	add(box, overwrites, "release_publish", "Publish all of a release's entries as their drafts now are, or none.",
		func(ctx context.Context, who contracts.Actor, in *InRelease) (any, error) {
			return rest.Item(service.Publish(ctx, who, in.ReleaseID))
		})
	add(box, overwrites, "release_schedule", "Have a release published at a future time.",
		func(ctx context.Context, who contracts.Actor, in *releaseTiming) (any, error) {
			return rest.Item(service.Schedule(ctx, who, in.ReleaseID, in.Timing))
		})
	add(box, adds, "release_unschedule", "Cancel a release's schedule.",
		func(ctx context.Context, who contracts.Actor, in *InRelease) (any, error) {
			return rest.Item(service.Unschedule(ctx, who, in.ReleaseID))
		})
	add(box, overwrites, "release_undo", "Give readers back what a release replaced. What it published stays as drafts.",
		func(ctx context.Context, who contracts.Actor, in *releaseUndoing) (any, error) {
			return rest.Item(service.Undo(ctx, who, in.ReleaseID, in.Undoing))
		})
	add(box, reads, "release_calendar", "List the entries and releases that go live in a period.",
		func(ctx context.Context, who contracts.Actor, in *period) (any, error) {
			return service.Calendar(ctx, who, in.From, in.To)
		})
}
