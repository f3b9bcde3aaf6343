package content

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Arrival is an entry that had a life elsewhere. Its Status may be any.
type Arrival struct {
	NewEntry
	UpdatedAt, ScheduledAt contracts.Time
	Trashed                bool
}

// Adopted is what became of an Arrival.
type Adopted struct {
	contracts.Entry
	// HeldBack is why it is a draft, though it was to be published or scheduled.
	HeldBack string
}

// Adopt adds an entry in the state that it had. Required values are asked only of one that is to be published.
func (s *Service) Adopt(ctx context.Context, who contracts.Actor, collection string, input Arrival) (adopted Adopted, err error) {
	err = s.inCollection(ctx, who, contracts.ContentPublishAny, collection, func(ctx context.Context, view entries.View, c contracts.Collection) error {
		t, wanted := s.blank(view, lenient(c)), input.Status
		input.Status, t.AuthorID = contracts.Draft, ""
		if err := s.fill(ctx, t, input.NewEntry); err != nil {
			return err
		}
		t.collection, t.copiedFrom, t.UpdatedAt = c, "", later(t.CreatedAt, cmp.Or(input.UpdatedAt, t.UpdatedAt))
		err := s.linkAtOnce(ctx, t, input.References)
		if err == nil && wanted == contracts.Published && !input.Trashed {
			adopted.HeldBack, err = reasonOf(s.makeLive(ctx, t))
		}
		if err == nil {
			err = s.insert(ctx, t, nil)
		}
		if err == nil {
			err = s.tie(ctx, t, input.Attachments)
		}
		switch ref := (contracts.EntryRef{Collection: c.Slug, Key: t.ID}); {
		case err != nil:
		case input.Trashed:
			_, err = s.Trash(ctx, who, ref, Guard{})
		case wanted == contracts.Scheduled:
			_, err = s.Schedule(ctx, who, ref, Schedule{ScheduledAt: input.ScheduledAt.String()})
			if adopted.HeldBack, err = reasonOf(err); adopted.HeldBack == "" {
				t.Status = contracts.Scheduled
			}
		}
		adopted.Entry = t.Entry
		return err
	})
	return adopted, err
}

func lenient(c contracts.Collection) contracts.Collection {
	relax := func(f contracts.Field) contracts.Field {
		if rules := f.Rules(); f.NeedsValue() {
			rules.Required = nil
			f.Required, f.Validation = false, &rules
		}
		return f
	}
	c.Fields, c.Stored = contracts.Map(c.Fields, relax), contracts.Map(c.Stored, relax)
	return c
}

// reasonOf tells a refusal from a failure.
func reasonOf(err error) (string, error) {
	if refusal, refused := contracts.AsRefusal(err); refused {
		return refusal.Message, nil
	}
	return "", err
}

// makeLive publishes an entry that is not stored yet, so that it is written and indexed once.
func (s *Service) makeLive(ctx context.Context, t *target) error {
	slug, err := s.checkPublishable(ctx, t)
	if err != nil {
		return err
	}
	t.Slug, t.Status, t.PublishedAt, t.LiveUpdatedAt = slug, contracts.Published, cmp.Or(t.PublishedAt, t.CreatedAt), t.UpdatedAt
	return s.recordBase(ctx, t)
}

// AdoptLinks gives an adopted entry the references that had to wait for others. They are live at once.
func (s *Service) AdoptLinks(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, references map[string][]string) error {
	const permission = contracts.ContentPublishAny
	return s.withEntry(ctx, who, ref, right{permission, permission, permission, outsideTrash}, func(ctx context.Context, t *target) error {
		if t.IsLive() && t.collection.Review == contracts.ReviewIsRequired {
			return contracts.ReviewRequired.Errorf("This entry is published, and its links cannot change without a review.")
		}
		t.draft = nil // an editor's pending links stay pending
		return s.linkAtOnce(ctx, t, references)
	})
}

func (s *Service) linkAtOnce(ctx context.Context, t *target, references map[string][]string) error {
	if len(references) == 0 {
		return nil
	}
	selections, err := s.choose(ctx, t, references)
	if err != nil {
		return err
	}
	return s.link(ctx, t, selections)
}
