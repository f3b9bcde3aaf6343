// Package comments lets readers comment on published entries, and editors moderate what they say.
package comments

import (
	"context"
	"errors"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const kind = "comment"

// Store holds comments, and the reactions to them.
type Store interface {
	contracts.Shelf[contracts.Comment]
	List(ctx context.Context, siteID string, query contracts.CommentQuery) ([]contracts.Comment, error)
	Counts(ctx context.Context, siteID string, collectionIDs []string, entryID string) (map[string]int, error)
	DeleteOn(ctx context.Context, siteID, entryID string) error
	Toggle(ctx context.Context, siteID, commentID, reaction, voter string) (bool, error)
	Reactions(ctx context.Context, siteID, entryID, voter string) ([]contracts.Reaction, error)
}

// Members finds a commenter who is signed in.
type Members interface {
	Member(ctx context.Context, siteID, accountID string) (contracts.Member, bool, error)
}

// Service manages comments.
type Service struct {
	contracts.Kernel
	Catalog entries.Catalog
	Entries entries.Reader
	Store   Store
	Members Members
	Box     *secrets.Box
	Hooks   Hooks
}

// Reader is anybody at all, and where they came from.
type Reader struct {
	contracts.Actor
	Address string
}

// signedIn is false for a token, which is a site's server speaking for its visitors.
func (r Reader) signedIn() bool { return r.Via == contracts.ViaSession }

// fingerprint tells readers apart within one site, and cannot be turned back into an address.
func (s *Service) fingerprint(r Reader) string {
	if r.signedIn() {
		return s.Box.Digest(r.SiteID + r.AccountID)
	}
	return s.Box.Digest(r.SiteID + r.Address)
}

// subject finds a published entry that a reader may see, and that takes comments.
func (s *Service) subject(ctx context.Context, r Reader, ref contracts.EntryRef) (c contracts.Collection, e contracts.Entry, err error) {
	err = s.Catalog.Read(ctx, contracts.SiteRef{ID: r.SiteID}, func(schema contracts.Schema) error {
		sight, err := entries.View{Schema: schema, Policy: s.Policy, Who: entries.AsReader(s.Policy, r.Actor)}.Collection(ref.Collection)
		if c = sight.Brief().Collection; err != nil {
			return err
		}
		if e, err = entries.Find(ctx, s.Entries, c, ref, contracts.Entry.IsLive); err == nil && !c.CommentsEnabled {
			err = contracts.CommentsDisabled.Errorf("%s takes no comments.", c.Slug)
		}
		return err
	})
	return c, e, err
}

// onSubject runs write in a transaction. In a site with plugins, their filters and then ask, if there is one, come before that.
func (s *Service) onSubject(ctx context.Context, r Reader, ref contracts.EntryRef, ask func(contracts.Collection, contracts.Entry) error, write func(context.Context, contracts.Collection, contracts.Entry) error) error {
	attempt := func(asked bool) error {
		return s.InSite(ctx, r.SiteID, func(ctx context.Context) error {
			c, e, err := s.subject(ctx, r, ref)
			if c.Plugins != nil && !asked {
				return contracts.ErrAskPlugins
			} else if err != nil {
				return err
			}
			return write(ctx, c, e)
		})
	}
	if err := attempt(false); !errors.Is(err, contracts.ErrAskPlugins) {
		return err
	}
	c, e, err := s.subject(ctx, r, ref)
	if err == nil && ask != nil {
		err = ask(c, e)
	}
	if err != nil {
		return err
	}
	return attempt(true)
}

// approved finds a comment on an entry that readers can see.
func (s *Service) approved(ctx context.Context, siteID string, e contracts.Entry, path, id string) (contracts.Comment, error) {
	comment, found, err := s.Store.Get(ctx, siteID, id)
	if err == nil && (!found || comment.EntryID != e.ID || comment.Status != contracts.CommentApproved) {
		err = contracts.NotFound.At(path, contracts.IssueInvalidValue, "names no comment on this entry")
	}
	return comment, err
}

// FollowEntries subscribes to entries: one that is deleted for good takes its comments along.
func (s *Service) FollowEntries(ctx context.Context, event contracts.EntryChanged) error {
	if event.Action != contracts.ContentDeleted {
		return nil
	}
	return s.Store.DeleteOn(ctx, event.Schema.SiteID, event.Entry.ID)
}

func changed(who contracts.Actor, action contracts.Action, c contracts.Collection, comment contracts.Comment) contracts.CommentChanged {
	details := contracts.Details{"contentId": comment.EntryID, "status": comment.Status}
	return contracts.CommentChanged{Change: contracts.Change{Action: action, By: who, TargetID: comment.ID, Collection: c.Slug, Details: details}, Comment: comment, Schema: c}
}
