// Package commentapi is the HTTP side of comments.
package commentapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/comments"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// SubjectPath names a published entry.
type SubjectPath struct {
	Collection string `path:"collection"`
	Key        string `path:"entry" doc:"An entry's id or slug."`
	rest.InLocale
}

func (p SubjectPath) ref() contracts.EntryRef {
	return contracts.EntryRef{Collection: p.Collection, Key: p.Key, Locale: p.Locale}
}

type subjectInput[B any] struct {
	SubjectPath
	Body B
}

type discussionInput struct {
	SubjectPath
	Threaded bool `query:"threaded" doc:"Give each comment its replies."`
	rest.Paged
}

func reader(ctx context.Context, who contracts.Actor) comments.Reader {
	return comments.Reader{Actor: who, Address: rest.CallOf(ctx).Client.Address}
}

// Register adds the routes.
func Register(api *rest.API, service *comments.Service) {
	const subject = "/api/comments/{collection}/{entry}"
	g := api.Group("Comments", "Readers' comments on published entries, which need no sign-in, and their moderation.")

	rest.Anybody(g, rest.On("GET "+subject, "listPublicComments", "List an entry's approved comments, oldest first"),
		func(ctx context.Context, who contracts.Actor, in *discussionInput) (comments.Discussion, error) {
			return service.Discussion(ctx, reader(ctx, who), in.ref(), in.Threaded, in.Page())
		})
	rest.Anybody(g, rest.On("POST "+subject, "submitComment", "Comment on an entry").Creates().Limit(limits.Comments),
		func(ctx context.Context, who contracts.Actor, in *subjectInput[comments.NewComment]) (comments.CommentReceipt, error) {
			return service.Submit(ctx, reader(ctx, who), in.ref(), in.Body)
		})
	rest.Anybody(g, rest.On("GET "+subject+"/reactions", "listReactions", "Count the reactions to an entry's comments"),
		func(ctx context.Context, who contracts.Actor, in *SubjectPath) (comments.Reactions, error) {
			return service.Reactions(ctx, reader(ctx, who), in.ref())
		})
	rest.Anybody(g, rest.On("POST "+subject+"/reactions", "react", "React to a comment, or take a reaction back").Limit(limits.Reactions),
		func(ctx context.Context, who contracts.Actor, in *subjectInput[comments.NewReaction]) (comments.ReactionState, error) {
			return service.React(ctx, reader(ctx, who), in.ref(), in.Body)
		})
	registerModeration(g, service)
}
