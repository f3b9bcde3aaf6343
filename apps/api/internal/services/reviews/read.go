package reviews

import (
	"cmp"
	"context"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Standing is how far a review has come, and who is in it.
type Standing struct {
	Status      contracts.ReviewStatus `json:"status" enum:"none,submitted,changes_requested,approved"`
	SubmittedBy *contracts.Person      `json:"submittedBy"`
	DecidedBy   *contracts.Person      `json:"decidedBy"`
	Assignees   []contracts.Person     `json:"assignees"`
	UpdatedAt   contracts.Time         `json:"updatedAt"`
}

// EntryReview is all about an entry's review.
type EntryReview struct {
	Mode contracts.ReviewMode `json:"mode" enum:"off,optional,required"`
	Standing
	Notes     []ReviewNote       `json:"notes" doc:"The oldest first."`
	Reviewers []contracts.Person `json:"reviewers" doc:"Those who may be assigned."`
	MayDecide bool               `json:"mayDecide" doc:"You may approve it, or ask for changes."`
}

// ReviewNote is a remark.
type ReviewNote struct {
	ID        string               `json:"id"`
	Kind      string               `json:"kind" enum:"note,submitted,changes_requested,approved" doc:"The step that it came with, if any."`
	Field     contracts.NullString `json:"field"`
	Body      string               `json:"body"`
	Author    *contracts.Person    `json:"author"`
	Resolved  bool                 `json:"resolved"`
	CreatedAt contracts.Time       `json:"createdAt"`
}

// Get returns an entry's review.
func (s *Service) Get(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (EntryReview, error) {
	if err := s.Require(who.AtBest(), contracts.ContentReadDrafts); err != nil {
		return EntryReview{}, err
	}
	m, err := s.open(ctx, who, ref, contracts.ContentReadDrafts)
	if err != nil {
		return EntryReview{}, err
	}
	return s.show(ctx, m)
}

func (s *Service) show(ctx context.Context, m *matter) (EntryReview, error) {
	shown := EntryReview{
		Mode: cmp.Or(m.Collection.Review, "off"), Standing: m.standing(), Notes: []ReviewNote{},
		Reviewers: contracts.Map(s.reviewers(m), personOf), MayDecide: m.checkDecidable() == nil && s.Grants(m.Who, contracts.ContentReview),
	}
	notes, err := s.Notes.Under(ctx, m.Who.SiteID, m.Entry.ID)
	for _, note := range notes {
		if field, visible := m.fieldOf(note); visible {
			shown.Notes = append(shown.Notes, ReviewNote{note.ID, note.Kind, field, note.Body, m.person(note.AuthorID), note.Resolved, note.CreatedAt})
		}
	}
	return shown, err
}

func (m *matter) standing() Standing {
	assignees := contracts.Map(m.review.Assignees, func(id string) contracts.Person { return *m.person(contracts.NullString(id)) })
	return Standing{cmp.Or(m.review.Status, "none"), m.person(m.review.SubmittedBy), m.person(m.review.DecidedBy), assignees, m.review.UpdatedAt}
}

func (m *matter) member(id string) (contracts.Member, bool) {
	return contracts.Find(m.staff, func(member contracts.Member) bool { return member.ID == id })
}

// person has no name for somebody who has left.
func (m *matter) person(id contracts.NullString) *contracts.Person {
	if id == "" {
		return nil
	}
	member, _ := m.member(string(id))
	member.ID = string(id)
	return new(personOf(member))
}

// personOf calls somebody who has given no name by the start of their address, or they could not be told apart.
func personOf(member contracts.Member) contracts.Person {
	mailbox, _, _ := strings.Cut(member.Email, "@")
	return contracts.Person{ID: member.ID, Name: cmp.Or(member.Name, contracts.NullString(mailbox))}
}

// ReviewItem is an entry that is under review.
type ReviewItem struct {
	Entry content.EntrySummary `json:"entry"`
	Standing
}

// List returns a page of the reviews in the collections whose drafts the actor reads, the newest entries first.
func (s *Service) List(ctx context.Context, who contracts.Actor, query contracts.ReviewQuery, request paging.Request) (page contracts.Page[ReviewItem], err error) {
	if err := s.Require(who.AtBest(), contracts.ContentReadDrafts); err != nil {
		return page, err
	}
	var issues contracts.Issues
	size := issues.PageSize(request.Limit)
	if query.Assignee == "me" {
		query.Assignee = cmp.Or(who.AccountID, "nobody")
	} else if query.Assignee != "" && !contracts.IsID(query.Assignee) {
		issues.Add("assignee", contracts.IssueInvalidFormat, "must be me, or a member's id")
	}
	open, noSchema := s.Content.Staffed(ctx, who)
	staff, noStaff := s.Members.Staff(ctx, who.SiteID)
	if err := cmp.Or(issues.Err(), noSchema, noStaff); err != nil {
		return page, err
	}
	found, err := paging.Read("reviews", request.Cursor, size, contracts.Review.Key, func(before string, limit int) ([]contracts.Review, error) {
		return s.Store.Before(ctx, who.SiteID, query, contracts.Map(open, func(c contracts.Collection) string { return c.ID }), before, limit)
	})
	ids := map[string][]string{}
	for _, review := range found.Items {
		ids[review.CollectionID] = append(ids[review.CollectionID], review.ID)
	}
	named, failure := s.Content.Summaries(ctx, who, ids)
	page.NextCursor = found.NextCursor
	page.Items = contracts.Map(contracts.Where(found.Items, func(r contracts.Review) bool { return named[r.ID].ID != "" }), func(review contracts.Review) ReviewItem {
		return ReviewItem{named[review.ID], (&matter{review: review, staff: staff}).standing()}
	})
	return page, cmp.Or(err, failure)
}
