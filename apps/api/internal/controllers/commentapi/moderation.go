package commentapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/comments"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// CommentPath names a comment.
type CommentPath struct {
	ID string `path:"comment"`
}

// CommentVerdict moderates a comment.
type CommentVerdict struct {
	Status string `json:"status" doc:"pending, approved, spam or trash."`
}

type verdictInput struct {
	CommentPath
	Body CommentVerdict
}

// BulkVerdict moderates several.
type BulkVerdict struct {
	IDs    []string `json:"ids"`
	Action string   `json:"action" doc:"approve, spam, trash or delete."`
}

// Affected counts the comments that were found.
type Affected struct {
	Affected int `json:"affected"`
}

type queueInput struct {
	Status     string `query:"status"`
	Collection string `query:"collection"`
	Search     string `query:"search" doc:"Looked for in the name, the address and the body."`
	rest.Paged
}

func registerModeration(g rest.Group, service *comments.Service) {
	const all, one = "/api/admin/comments", "/api/admin/comments/{comment}"

	rest.Staff(g, rest.On("GET "+all, "listComments", "List comments, newest first"),
		func(ctx context.Context, who contracts.Actor, in *queueInput) (contracts.Page[comments.CommentItem], error) {
			return service.List(ctx, who, comments.Filter{Status: in.Status, Collection: in.Collection, Search: in.Search}, in.Page())
		})
	rest.Staff(g, rest.On("GET "+all+"/counts", "countComments", "Count the comments in each status"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (map[string]int, error) {
			return service.Counts(ctx, who)
		})
	rest.Staff(g, rest.On("POST "+all+"/bulk", "moderateComments", "Moderate or delete up to 100 comments"),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[BulkVerdict]) (Affected, error) {
			affected, err := service.Bulk(ctx, who, in.Body.IDs, in.Body.Action)
			return Affected{affected}, err
		})
	rest.Staff(g, rest.On("GET "+one, "getComment", "Get a comment"),
		func(ctx context.Context, who contracts.Actor, in *CommentPath) (comments.CommentItem, error) {
			return service.Get(ctx, who, in.ID)
		})
	rest.Staff(g, rest.On("PUT "+one+"/status", "moderateComment", "Moderate a comment"),
		func(ctx context.Context, who contracts.Actor, in *verdictInput) (comments.CommentItem, error) {
			return service.SetStatus(ctx, who, in.ID, in.Body.Status)
		})
	rest.Staff(g, rest.On("DELETE "+one, "deleteComment", "Delete a comment for good, with its replies"),
		func(ctx context.Context, who contracts.Actor, in *CommentPath) (rest.Deleted, error) {
			return rest.Gone(service.Delete(ctx, who, in.ID))
		})
}
