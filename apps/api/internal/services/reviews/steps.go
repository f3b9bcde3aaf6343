package reviews

import (
	"cmp"
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxAssignees = 20

// Submission asks for a review.
type Submission struct {
	Assignees *[]string `json:"assignees,omitempty" doc:"The ids of the members to ask, who get mail. Those of an open review stay, unless given."`
	Note      string    `json:"note,omitempty"`
}

// Submit asks for a review of the entry's draft, for the first time or again.
func (s *Service) Submit(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, input Submission) (EntryReview, error) {
	return s.change(ctx, who, ref, contracts.ContentEditOwnDraft, func(ctx context.Context, m *matter) error {
		if m.MayEdit != nil {
			return m.MayEdit
		}
		if m.Entry.IsLive() && m.Entry.DraftRevisionID == "" {
			return contracts.Conflict.Errorf("This entry is published as it is, so there is nothing to review.")
		}
		if !m.isOpen() {
			m.review = contracts.Review{Owned: s.Own(who), CollectionID: m.Collection.ID}
			m.review.ID = m.Entry.ID
		}
		// Whoever only changes the assignees does not become the submitter, who may not approve.
		told := m.review.Assignees
		if m.review.Status != contracts.Submitted {
			m.review.SubmittedBy, told = contracts.NullString(who.AccountID), nil
		}
		if err := s.assign(m, input.Assignees); err != nil {
			return err
		}
		asked := contracts.Where(m.review.Assignees, func(id string) bool { return !slices.Contains(told, id) })
		return s.move(ctx, m, contracts.Submitted, "", input.Note, asked)
	})
}

func (s *Service) assign(m *matter, ids *[]string) error {
	reviewers := contracts.Map(s.reviewers(m), func(member contracts.Member) string { return member.ID })
	if ids == nil {
		m.review.Assignees = contracts.Where(m.review.Assignees, func(id string) bool { return slices.Contains(reviewers, id) })
		return nil
	}
	if len(*ids) > maxAssignees {
		return contracts.ValidationError.At("assignees", contracts.IssueTooBig, "must have at most %d items", maxAssignees)
	}
	for i, id := range *ids {
		if !slices.Contains(reviewers, id) {
			return contracts.Invalid(contracts.Path("assignees", i), "must be the id of a member who may review %s, and not the submitter's", m.Collection.Slug)
		}
	}
	m.review.Assignees = contracts.Distinct(slices.Clone(*ids))
	return nil
}

// reviewers are those who could decide on it.
func (s *Service) reviewers(m *matter) []contracts.Member {
	return contracts.Where(m.staff, func(member contracts.Member) bool {
		return member.ID != string(m.review.SubmittedBy) && s.may(member, m, contracts.ContentReview) && member.Actor(contracts.ViaSession).SeesAll(m.Collection)
	})
}

func (s *Service) may(member contracts.Member, m *matter, permission contracts.Permission) bool {
	return !member.Disabled && s.Grants(member.Actor(contracts.ViaSession).For(m.Collection), permission)
}

// Approval is a reviewer's yes.
type Approval struct {
	Rev  string `json:"_rev" doc:"That of the entry as you read it, so that you approve nothing unseen."`
	Note string `json:"note,omitempty"`
}

// Approve lets the draft be published, until it is edited.
func (s *Service) Approve(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, input Approval) (EntryReview, error) {
	return s.change(ctx, who, ref, contracts.ContentReview, func(ctx context.Context, m *matter) error {
		if err := m.checkDecidable(); err != nil || m.review.Status == contracts.Approved {
			return err
		}
		if input.Rev != m.Entry.Rev() {
			return contracts.Conflict.Errorf("This entry has changed since you read it. Read it again, and send its new _rev.")
		}
		return s.move(ctx, m, contracts.Approved, who.AccountID, input.Note, []string{string(m.review.SubmittedBy)})
	})
}

// Objection is a reviewer's no.
type Objection struct {
	Note string `json:"note,omitempty" doc:"What to change."`
}

// RequestChanges sends the draft back, and takes away any approval.
func (s *Service) RequestChanges(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, input Objection) (EntryReview, error) {
	return s.change(ctx, who, ref, contracts.ContentReview, func(ctx context.Context, m *matter) error {
		if err := m.checkDecidable(); err != nil {
			return err
		}
		return s.move(ctx, m, contracts.ChangesRequested, who.AccountID, input.Note, []string{string(m.review.SubmittedBy)})
	})
}

func (m *matter) checkDecidable() error {
	switch {
	case !m.isOpen():
		return contracts.Conflict.Errorf("This entry has not been submitted for review.")
	case m.review.SubmittedBy != "" && string(m.review.SubmittedBy) == m.Who.AccountID:
		return contracts.Forbidden.Errorf("You submitted this entry, so somebody else must review it.")
	case !m.Who.SeesAll(m.Collection):
		return contracts.Forbidden.Errorf("Some fields of this entry are hidden from you, so somebody else must review it.")
	default:
		return nil
	}
}

// move gives the review a status, with its note, its mail and its event.
func (s *Service) move(ctx context.Context, m *matter, status contracts.ReviewStatus, decidedBy, note string, recipients []string) error {
	m.review.Status, m.review.DecidedBy, m.review.UpdatedAt = status, contracts.NullString(decidedBy), s.Now()
	if err := s.Store.Save(ctx, m.review); err != nil {
		return err
	}
	if note != "" {
		if err := s.addNote(ctx, m, "note", contracts.ReviewNote{Kind: string(status), Body: note}); err != nil {
			return err
		}
	}
	actions := map[contracts.ReviewStatus]contracts.Action{
		contracts.Submitted: contracts.ReviewSubmitted, contracts.Approved: contracts.ReviewApproved, contracts.ChangesRequested: contracts.ReviewChangesRequested,
	}
	return cmp.Or(s.tell(ctx, m, actions[status]), s.write(ctx, m, actions[status], note, nil, recipients))
}

// Withdraw ends a review, and any approval with it. Its notes stay.
func (s *Service) Withdraw(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (EntryReview, error) {
	return s.change(ctx, who, ref, contracts.ContentEditOwnDraft, func(ctx context.Context, m *matter) error {
		if m.MayEdit != nil || !m.isOpen() {
			return m.MayEdit
		}
		m.review = contracts.Review{}
		return cmp.Or(s.Store.Delete(ctx, who.SiteID, m.Entry.ID), s.tell(ctx, m, contracts.ReviewWithdrawn))
	})
}
