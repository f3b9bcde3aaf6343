package mcpapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reviews"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type reviewFilter struct {
	Status   contracts.ReviewStatus `json:"status,omitempty" enum:"submitted,changes_requested,approved"`
	Assignee string                 `json:"assignee,omitempty" doc:"A member's id, or me."`
	Paged
}

type submission struct {
	Entry
	reviews.Submission
}

type approval struct {
	Entry
	reviews.Approval
}

type objection struct {
	Entry
	reviews.Objection
}

type newNote struct {
	Entry
	reviews.NewNote
}

type noteChange struct {
	Entry
	NoteID string `json:"noteId"`
	reviews.NotePatch
}

func addReviewTools(box toolbox, service *reviews.Service) {
	add(box, reads, "review_list", "List the entries that are under review.",
		func(ctx context.Context, who contracts.Actor, in *reviewFilter) (any, error) {
			return service.List(ctx, who, contracts.ReviewQuery{Status: in.Status, Assignee: in.Assignee}, in.page())
		})
	add(box, reads, "review_get", "Get an entry's review: its status, its notes, and who can be assigned.",
		func(ctx context.Context, who contracts.Actor, in *Entry) (any, error) {
			return service.Get(ctx, who, in.ref())
		})
	add(box, adds, "review_submit", "Ask for a review of an entry's draft. Do this when publishing is refused with REVIEW_REQUIRED.",
		func(ctx context.Context, who contracts.Actor, in *submission) (any, error) {
			return service.Submit(ctx, who, in.ref(), in.Submission)
		})
	add(box, overwrites, "review_approve", "Approve a draft that somebody else has submitted, in the name of the person you act for.",
		func(ctx context.Context, who contracts.Actor, in *approval) (any, error) {
			return service.Approve(ctx, who, in.ref(), in.Approval)
		})
	add(box, overwrites, "review_request_changes", "Send a submitted draft back to its writer.",
		func(ctx context.Context, who contracts.Actor, in *objection) (any, error) {
			return service.RequestChanges(ctx, who, in.ref(), in.Objection)
		})
	add(box, overwrites, "review_withdraw", "End an entry's review, and any approval with it.",
		func(ctx context.Context, who contracts.Actor, in *Entry) (any, error) {
			return service.Withdraw(ctx, who, in.ref())
		})
	add(box, adds, "review_add_note", "Remark on an entry, or on one of its fields.",
		func(ctx context.Context, who contracts.Actor, in *newNote) (any, error) {
			return service.AddNote(ctx, who, in.ref(), in.NewNote)
		})
	add(box, adds, "review_update_note", "Resolve a note, or open it again.",
		func(ctx context.Context, who contracts.Actor, in *noteChange) (any, error) {
			return service.UpdateNote(ctx, who, in.ref(), in.NoteID, in.NotePatch)
		})
}
