// Package releaseapi serves releases and the calendar.
package releaseapi

import (
	"context"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/contentapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/previews"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/releases"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const all, one = "/api/releases", "/api/releases/{release}"

// ReleasePath names a release.
type ReleasePath struct {
	ID string `path:"release"`
}

type input[B any] struct {
	ReleasePath
	Body B
}

type listInput struct {
	Status string `query:"status" doc:"Any of open, scheduled, failed, undone and published, separated by commas."`
	Entry  string `query:"entry" doc:"Only those that have the entry with this id."`
	rest.Paged
}

type entriesInput struct {
	ReleasePath
	rest.Paged
}

type entryInput struct {
	ReleasePath
	EntryID string `path:"entry" doc:"An entry's id."`
}

type calendarInput struct {
	From string `query:"from" doc:"Now, unless given."`
	To   string `query:"to" doc:"31 days after from, unless given, and at most 366."`
}

// ReleasePreviewRequest asks for a link to a whole release.
type ReleasePreviewRequest struct {
	Entry string `json:"entry,omitempty" doc:"The id of the entry that it leads to. The first, unless given."`
	contentapi.PreviewRequest
}

type reply = rest.One[releases.ReleaseItem]

// Register adds the routes.
func Register(api *rest.API, service *releases.Service, links *previews.Service) {
	g := api.Group("Releases", "Entries that go live together.")
	registerReleases(g, service)
	registerEntries(g, service)
	registerPublishing(g, service)

	rest.Staff(g, rest.On("POST "+one+"/preview-url", "createReleasePreviewLink", "Make a link that shows the release's drafts together"),
		func(ctx context.Context, who contracts.Actor, in *input[*ReleasePreviewRequest]) (previews.PreviewLink, error) {
			asked := rest.OrZero(in.Body)
			return links.ReleaseLink(ctx, who, in.ID, asked.Entry, asked.Lifetime())
		})
	rest.Staff(g, rest.On("GET /api/calendar", "getCalendar", "List the entries and releases that go live in a period"),
		func(ctx context.Context, who contracts.Actor, in *calendarInput) (releases.Calendar, error) {
			return service.Calendar(ctx, who, in.From, in.To)
		})
}

func registerReleases(g rest.Group, service *releases.Service) {
	rest.Staff(g, rest.On("GET "+all, "listReleases", "List the releases, newest first"),
		func(ctx context.Context, who contracts.Actor, in *listInput) (contracts.Page[releases.ReleaseItem], error) {
			names := strings.FieldsFunc(in.Status, func(r rune) bool { return r == ',' })
			statuses := contracts.Map(names, func(name string) contracts.ReleaseStatus { return contracts.ReleaseStatus(name) })
			return service.List(ctx, who, contracts.ReleaseQuery{Statuses: statuses, EntryID: in.Entry}, in.Page())
		})
	rest.Staff(g, rest.On("POST "+all, "createRelease", "Add an empty release").Creates(),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[releases.ReleasePatch]) (reply, error) {
			return rest.Item(service.Create(ctx, who, in.Body))
		})
	rest.Staff(g, rest.On("GET "+one, "getRelease", "Get a release"),
		func(ctx context.Context, who contracts.Actor, in *ReleasePath) (reply, error) {
			return rest.Item(service.Get(ctx, who, in.ID))
		})
	rest.Staff(g, rest.On("PUT "+one, "updateRelease", "Rename a release, or describe it"),
		func(ctx context.Context, who contracts.Actor, in *input[releases.ReleasePatch]) (reply, error) {
			return rest.Item(service.Update(ctx, who, in.ID, in.Body))
		})
	rest.Staff(g, rest.On("DELETE "+one, "deleteRelease", "Forget a release; its entries stay as they are"),
		func(ctx context.Context, who contracts.Actor, in *ReleasePath) (rest.Deleted, error) {
			return rest.Gone(service.Delete(ctx, who, in.ID))
		})
}

func registerEntries(g rest.Group, service *releases.Service) {
	rest.Staff(g, rest.On("GET "+one+"/entries", "listReleaseEntries", "List a release's entries, in the order that they go out"),
		func(ctx context.Context, who contracts.Actor, in *entriesInput) (contracts.Page[releases.ReleasedEntry], error) {
			return service.Entries(ctx, who, in.ID, in.Page())
		})
	rest.Staff(g, rest.On("POST "+one+"/entries", "addReleaseEntries", "Add entries to publish or unpublish"),
		func(ctx context.Context, who contracts.Actor, in *input[releases.Addition]) (reply, error) {
			return rest.Item(service.Add(ctx, who, in.ID, in.Body))
		})
	rest.Staff(g, rest.On("DELETE "+one+"/entries/{entry}", "removeReleaseEntry", "Take an entry out"),
		func(ctx context.Context, who contracts.Actor, in *entryInput) (reply, error) {
			return rest.Item(service.Remove(ctx, who, in.ID, in.EntryID))
		})
}

func registerPublishing(g rest.Group, service *releases.Service) {
	rest.Staff(g, rest.On("POST "+one+"/validate", "validateRelease", "Name the entries that would keep it from going out now"),
		func(ctx context.Context, who contracts.Actor, in *ReleasePath) (releases.Verdict, error) {
			return service.Validate(ctx, who, in.ID)
		})
	rest.Staff(g, rest.On("POST "+one+"/publish", "publishRelease", "Publish all of its entries, or none"),
		func(ctx context.Context, who contracts.Actor, in *ReleasePath) (reply, error) {
			return rest.Item(service.Publish(ctx, who, in.ID))
		})
	rest.Staff(g, rest.On("POST "+one+"/schedule", "scheduleRelease", "Have it published at a future time"),
		func(ctx context.Context, who contracts.Actor, in *input[releases.Timing]) (reply, error) {
			return rest.Item(service.Schedule(ctx, who, in.ID, in.Body))
		})
	rest.Staff(g, rest.On("DELETE "+one+"/schedule", "unscheduleRelease", "Cancel its schedule"),
		func(ctx context.Context, who contracts.Actor, in *ReleasePath) (reply, error) {
			return rest.Item(service.Unschedule(ctx, who, in.ID))
		})
	rest.Staff(g, rest.On("POST "+one+"/undo", "undoRelease", "Give readers back what it replaced"),
		func(ctx context.Context, who contracts.Actor, in *input[*releases.Undoing]) (reply, error) {
			return rest.Item(service.Undo(ctx, who, in.ID, rest.OrZero(in.Body)))
		})
}
