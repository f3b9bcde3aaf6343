package reviews

import (
	"cmp"
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxNotes, maxNoteLength = 500, 5000

// NewNote is a remark.
type NewNote struct {
	Field string `json:"field,omitempty" doc:"The slug of the field that it is about."`
	Body  string `json:"body"`
}

// AddNote adds a remark, and tells the submitter and the assignees. Anybody who reads the draft and writes in its collection may.
func (s *Service) AddNote(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, input NewNote) (EntryReview, error) {
	return s.change(ctx, who, ref, contracts.ContentEditOwnDraft, func(ctx context.Context, m *matter) error {
		var about *contracts.Field
		note := contracts.ReviewNote{Kind: "note", Body: input.Body}
		if input.Field != "" {
			field, known := m.Collection.Field(input.Field)
			if !known {
				return contracts.ValidationError.At("field", contracts.IssueUnknownField, "is not a field of %s", m.Collection.Slug)
			}
			about, note.FieldID = &field, contracts.NullString(field.ID)
		}
		if err := s.addNote(ctx, m, "body", note); err != nil {
			return err
		}
		concerned := append(slices.Clone(m.review.Assignees), string(m.review.SubmittedBy))
		return cmp.Or(s.tell(ctx, m, contracts.ReviewNoted), s.write(ctx, m, contracts.ReviewNoted, input.Body, about, concerned))
	})
}

// addNote makes room by dropping the oldest that is resolved or came with a step, so that a long life never blocks a review.
func (s *Service) addNote(ctx context.Context, m *matter, path string, note contracts.ReviewNote) error {
	var issues contracts.Issues
	issues.RequireText(path, note.Body, maxNoteLength)
	all, err := s.Notes.Under(ctx, m.Who.SiteID, m.Entry.ID)
	if err := cmp.Or(issues.Err(), err); err != nil {
		return err
	}
	if len(all) >= maxNotes {
		spent, found := contracts.Find(all, func(n contracts.ReviewNote) bool { return n.Resolved || n.Kind != "note" })
		if !found {
			return contracts.Conflict.Errorf("This entry has %d open notes. Resolve some first.", maxNotes)
		}
		err = s.Notes.Delete(ctx, spent.SiteID, spent.ID)
	}
	note.Owned, note.CollectionID, note.EntryID, note.AuthorID = s.Own(m.Who), m.Collection.ID, m.Entry.ID, contracts.NullString(m.Who.AccountID)
	return cmp.Or(err, s.Notes.Save(ctx, note))
}

// NotePatch changes a note.
type NotePatch struct {
	Resolved bool `json:"resolved"`
}

// UpdateNote resolves a note, or opens it again. Its author may, and whoever may edit the entry.
func (s *Service) UpdateNote(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, id string, patch NotePatch) (EntryReview, error) {
	return s.change(ctx, who, ref, contracts.ContentEditOwnDraft, func(ctx context.Context, m *matter) error {
		note, _, err := s.Notes.Get(ctx, who.SiteID, id)
		if _, shown := m.fieldOf(note); !shown || note.EntryID != m.Entry.ID {
			return cmp.Or[error](err, contracts.NotFound.Errorf("This entry has no such note."))
		}
		if m.MayEdit != nil && string(note.AuthorID) != who.AccountID {
			return m.MayEdit
		}
		note.Resolved, note.UpdatedAt = patch.Resolved, s.Now()
		return cmp.Or(s.Notes.Save(ctx, note), s.tell(ctx, m, contracts.ReviewNoteUpdated))
	})
}

// fieldOf reports false for a note on a field that is hidden from the actor, or is gone.
func (m *matter) fieldOf(note contracts.ReviewNote) (slug contracts.NullString, shown bool) {
	field, seen := m.Collection.FieldByID(string(note.FieldID))
	return contracts.NullString(field.Slug), seen || note.FieldID == ""
}
