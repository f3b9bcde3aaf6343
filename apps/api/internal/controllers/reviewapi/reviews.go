// Package reviewapi serves the reviews of entries.
package reviewapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/contentapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reviews"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type input[B any] struct {
	contentapi.EntryPath
	Body B
}

type noteInput struct {
	contentapi.EntryPath
	NoteID string `path:"note"`
	Body   reviews.NotePatch
}

type listInput struct {
	Status   contracts.ReviewStatus `query:"status" enum:"submitted,changes_requested,approved"`
	Assignee string                 `query:"assignee" doc:"A member's id, or me."`
	rest.Paged
}

// Register adds the routes.
func Register(api *rest.API, service *reviews.Service) {
	const review = "/api/content/{collection}/{entry}/review"
	g := api.Group("Review", "Submitting, approving and remarking on drafts.")

	rest.Staff(g, rest.On("GET /api/reviews", "listReviews", "List the entries that are under review"),
		func(ctx context.Context, who contracts.Actor, in *listInput) (contracts.Page[reviews.ReviewItem], error) {
			return service.List(ctx, who, contracts.ReviewQuery{Status: in.Status, Assignee: in.Assignee}, in.Page())
		})
	rest.Staff(g, rest.On("GET "+review, "getReview", "Get an entry's review, with its notes"),
		func(ctx context.Context, who contracts.Actor, in *contentapi.EntryPath) (reviews.EntryReview, error) {
			return service.Get(ctx, who, in.Ref())
		})
	rest.Staff(g, rest.On("POST "+review+"/submit", "submitForReview", "Ask for a review of the draft, or change who is asked"),
		func(ctx context.Context, who contracts.Actor, in *input[*reviews.Submission]) (reviews.EntryReview, error) {
			return service.Submit(ctx, who, in.Ref(), rest.OrZero(in.Body))
		})
	rest.Staff(g, rest.On("POST "+review+"/approve", "approveReview", "Approve the draft as it is"),
		func(ctx context.Context, who contracts.Actor, in *input[reviews.Approval]) (reviews.EntryReview, error) {
			return service.Approve(ctx, who, in.Ref(), in.Body)
		})
	rest.Staff(g, rest.On("POST "+review+"/request-changes", "requestChanges", "Send the draft back"),
		func(ctx context.Context, who contracts.Actor, in *input[*reviews.Objection]) (reviews.EntryReview, error) {
			return service.RequestChanges(ctx, who, in.Ref(), rest.OrZero(in.Body))
		})
	rest.Staff(g, rest.On("DELETE "+review, "withdrawReview", "End the review; its notes stay"),
		func(ctx context.Context, who contracts.Actor, in *contentapi.EntryPath) (reviews.EntryReview, error) {
			return service.Withdraw(ctx, who, in.Ref())
		})
	rest.Staff(g, rest.On("POST "+review+"/notes", "addReviewNote", "Remark on the entry, or on a field").Creates(),
		func(ctx context.Context, who contracts.Actor, in *input[reviews.NewNote]) (reviews.EntryReview, error) {
			return service.AddNote(ctx, who, in.Ref(), in.Body)
		})
	rest.Staff(g, rest.On("PUT "+review+"/notes/{note}", "updateReviewNote", "Resolve a note, or open it again"),
		func(ctx context.Context, who contracts.Actor, in *noteInput) (reviews.EntryReview, error) {
			return service.UpdateNote(ctx, who, in.Ref(), in.NoteID, in.Body)
		})
}
