// Package reviews is the way from a draft to its approval: submitting, asking for changes, approving, and notes.
package reviews

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/mail"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Store holds reviews, under the ids of their entries.
type Store interface {
	contracts.Shelf[contracts.Review]
	// Before returns those that a query picks before an id, the last first. An empty id picks all.
	Before(ctx context.Context, siteID string, query contracts.ReviewQuery, collectionIDs []string, id string, limit int) ([]contracts.Review, error)
	DeleteIn(ctx context.Context, c contracts.Collection) error
}

// Notes holds notes, under the ids of their entries, the oldest first.
type Notes interface {
	contracts.Shelf[contracts.ReviewNote]
	DeleteOf(ctx context.Context, siteID, entryID string) error
}

// Members lists who may be asked, and who may have written.
type Members interface {
	// Staff leaves out subscribers, unless they have a custom role.
	Staff(ctx context.Context, siteID string) ([]contracts.Member, error)
}

// Mailer queues a letter in the transaction.
type Mailer interface {
	Send(ctx context.Context, siteID, to string, letter mail.Letter) (contracts.Mail, error)
}

// Service manages reviews.
type Service struct {
	contracts.Kernel
	Content   *content.Service
	Store     Store
	Notes     Notes
	Members   Members
	Mail      Mailer
	PublicURL string
}

// matter is an entry under review, and the people who may have to do with it.
type matter struct {
	content.Subject
	review contracts.Review
	staff  []contracts.Member
}

func (m *matter) isOpen() bool { return m.review.ID != "" }

func (s *Service) open(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, permission contracts.Permission) (*matter, error) {
	subject, err := s.Content.Subject(ctx, who, ref)
	if err != nil {
		return nil, err
	}
	if err := s.Require(subject.Who, permission); err != nil {
		return nil, err
	}
	m := &matter{Subject: subject}
	if m.review, _, err = s.Store.Get(ctx, who.SiteID, subject.Entry.ID); err == nil {
		m.staff, err = s.Members.Staff(ctx, who.SiteID)
	}
	return m, err
}

// change runs fn in a transaction, and returns the review as it then is.
func (s *Service) change(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, permission contracts.Permission, fn func(context.Context, *matter) error) (state EntryReview, err error) {
	err = s.Write(ctx, who.AtBest(), permission, func(ctx context.Context) error {
		m, err := s.open(ctx, who, ref, permission)
		if err != nil {
			return err
		}
		if m.Collection.Review == "" {
			return contracts.NotConfigured.Errorf("Entries of %s are not reviewed. Set the collection's review to optional or required.", m.Collection.Slug)
		}
		if err := fn(ctx, m); err != nil {
			return err
		}
		state, err = s.show(ctx, m)
		return err
	})
	return state, err
}

func (s *Service) tell(ctx context.Context, m *matter, action contracts.Action) error {
	change := m.Change
	change.Action = action
	return s.Emit(ctx, change)
}

// Follow subscribes to entries. Every way of editing one emits an event, so none can keep an approval.
func (s *Service) Follow(ctx context.Context, event contracts.EntryChanged) error {
	siteID, entryID := event.Schema.SiteID, event.Entry.ID
	if event.Action == contracts.ContentDeleted {
		return s.Notes.DeleteOf(ctx, siteID, entryID)
	}
	// A value that a translation has published was approved there.
	if event.Schema.Review == "" || event.Details["sharedLive"] == true {
		return nil
	}
	switch event.Action {
	case contracts.ContentPublished, contracts.ContentTrashed, contracts.ContentDraftDiscarded:
		return s.Store.Delete(ctx, siteID, entryID)
	case contracts.ContentUpdated, contracts.ContentRevisionRestored:
		review, _, err := s.Store.Get(ctx, siteID, entryID)
		if review.Status != contracts.Approved {
			return err
		}
		review.Status, review.DecidedBy, review.UpdatedAt = contracts.Submitted, "", s.Now()
		if err := s.Store.Save(ctx, review); err != nil {
			return err
		}
		voided := event.Change
		voided.Action, voided.Outdates = contracts.ReviewVoided, nil
		return s.Emit(ctx, voided)
	default:
		return nil
	}
}

// FollowSchema ends a collection's reviews when it stops having them, since edits then void nothing.
func (s *Service) FollowSchema(ctx context.Context, event contracts.SchemaChanged) error {
	if event.Before.Review == "" || event.After.Review != "" {
		return nil
	}
	return s.Store.DeleteIn(ctx, event.Before)
}
