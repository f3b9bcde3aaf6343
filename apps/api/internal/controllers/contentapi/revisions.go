package contentapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// RevisionPath names a revision.
type RevisionPath struct {
	ID string `path:"revision"`
}

type historyInput struct {
	EntryPath
	Limit rest.OptionalInt `query:"limit" doc:"1 to 100. Without it, the whole history."`
}

type restoreRevisionInput struct {
	RevisionPath
	Body *content.Guard
}

func registerRevisions(g rest.Group, service *content.Service) {
	rest.Staff(g, rest.On("GET "+entryPath+"/revisions", "listRevisions", "List an entry's revisions, newest first"),
		func(ctx context.Context, who contracts.Actor, in *historyInput) (content.History, error) {
			return service.History(ctx, who, in.Ref(), in.Limit.Ptr())
		})
	rest.Staff(g, rest.On("GET /api/revisions/{revision}", "getRevision", "Get a revision"),
		func(ctx context.Context, who contracts.Actor, in *RevisionPath) (rest.One[content.RevisionItem], error) {
			return rest.Item(service.Revision(ctx, who, in.ID))
		})
	rest.Staff(g, rest.On("POST /api/revisions/{revision}/restore", "restoreRevision", "Copy a revision into a new draft"),
		func(ctx context.Context, who contracts.Actor, in *restoreRevisionInput) (content.EntryResult, error) {
			return service.RestoreRevision(ctx, who, in.ID, rest.OrZero(in.Body))
		})
}
