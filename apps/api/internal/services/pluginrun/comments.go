package pluginrun

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func commentEventOf(changed contracts.CommentChanged) plugin.CommentEvent {
	c, e, metadata := changed.Comment, changed.Entry, plugin.Data{}
	maps.Copy(metadata, changed.Metadata)
	return plugin.CommentEvent{
		Comment: plugin.Comment{
			ID: c.ID, Collection: changed.Schema.Slug, ContentID: c.EntryID, ParentID: c.ParentID.Ptr(), AuthorName: c.AuthorName, AuthorEmail: c.AuthorEmail,
			AuthorUserID: c.AccountID.Ptr(), Body: c.Body, IPHash: c.IPHash, Status: string(c.Status), CreatedAt: c.CreatedAt.Std(), UpdatedAt: c.UpdatedAt.Std(),
		},
		Metadata: metadata, Content: plugin.EntryRef{ID: e.ID, Collection: changed.Schema.Slug, Slug: string(e.Slug), Title: changed.Schema.TitleOf(e.Data)},
	}
}

// BeforeComment implements comments.Hooks.
func (r *Runner) BeforeComment(ctx context.Context, draft contracts.CommentChanged, approvedBefore int) (contracts.CommentChanged, error) {
	c := draft.Schema
	unstored := func() plugin.CommentEvent {
		event := commentEventOf(draft)
		event.Comment.ID, event.Comment.CreatedAt, event.Comment.UpdatedAt = "", time.Time{}, time.Time{}
		return event
	}
	handlers, err := r.handlers(ctx, c.Plugins, plugin.BeforeComment.Name, nil)
	for i := 0; i < len(handlers) && err == nil; i++ {
		err = r.ask(causedBy(nil), handlers[i], plugin.Continue, unstored(), func(answer json.RawMessage) error {
			changed := unstored()
			if err := decode(answer, &changed); err != nil {
				return err
			}
			draft.Comment.AuthorName, draft.Comment.AuthorEmail, draft.Comment.Body = changed.Comment.AuthorName, changed.Comment.AuthorEmail, changed.Comment.Body
			draft.Metadata = contracts.Data(changed.Metadata)
			return nil
		})
	}
	if err != nil {
		return draft, err
	}
	event := plugin.ModerateEvent{CommentEvent: unstored(), PriorApprovedCount: approvedBefore, CollectionSettings: plugin.CommentSettings{
		Enabled: c.CommentsEnabled, Moderation: c.CommentsModeration, ClosedAfterDays: c.CommentsClosedAfterDays, AutoApproveUsers: c.CommentsAutoApproveUsers,
	}}
	handlers, err = r.handlers(ctx, c.Plugins, plugin.ModerateComment.Name, nil)
	for i := 0; i < len(handlers) && err == nil && draft.Comment.Status == ""; i++ {
		err = r.ask(causedBy(nil), handlers[i], plugin.Continue, event, func(answer json.RawMessage) error {
			var verdict plugin.Verdict
			if err := decode(answer, &verdict); err != nil || !slices.Contains([]string{"approved", "pending", "spam"}, verdict.Status) {
				return cmp.Or(err, errors.New("its status must be approved, pending or spam"))
			}
			draft.Comment.Status = contracts.CommentStatus(verdict.Status)
			return nil
		})
	}
	return draft, err
}

// FollowComments subscribes in the transaction.
func (r *Runner) FollowComments(ctx context.Context, changed contracts.CommentChanged) error {
	switch plugins := changed.Schema.Plugins; changed.Action {
	case contracts.CommentCreated:
		return r.announce(ctx, plugins, plugin.AfterComment.Name, nil, func() (any, error) { return commentEventOf(changed), nil })
	case contracts.CommentModerated:
		return r.announce(ctx, plugins, plugin.AfterModerate.Name, nil, func() (any, error) {
			moderator, err := r.Site.Open(ctx, contracts.Operator(plugins.SiteID)).Users.Get(changed.By.AccountID)
			return plugin.ModeratedEvent{
				Comment: commentEventOf(changed).Comment, PreviousStatus: string(changed.Before), NewStatus: string(changed.Comment.Status),
				Moderator: plugin.Moderator{ID: changed.By.AccountID, Name: cmp.Or(moderator, new(plugin.User)).Name},
			}, err
		})
	default:
		return nil
	}
}
