package content

import (
	"cmp"
	"context"
	"maps"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// NewEntry is an entry to create. It starts as a draft.
type NewEntry struct {
	Data          contracts.Data   `json:"data"`
	Slug          string           `json:"slug,omitempty" doc:"Derived from the title, unless given."`
	Status        contracts.Status `json:"status,omitempty" doc:"Only draft is accepted."`
	Locale        string           `json:"locale,omitempty" doc:"The site's default, unless given."`
	TranslationOf string           `json:"translationOf,omitempty" doc:"The id of the entry that this one translates."`
	CreatedAt     string           `json:"createdAt,omitempty"`
	PublishedAt   string           `json:"publishedAt,omitempty"`
	Attachments
}

// Create adds an entry.
func (s *Service) Create(ctx context.Context, who contracts.Actor, collection string, input NewEntry) (result EntryResult, err error) {
	err = s.saving(ctx, input.Data, true, func(ctx context.Context, ask asker, data contracts.Data) (err error) {
		input.Data = data
		result, err = s.create(ctx, who, collection, input, ask)
		return err
	})
	return result, err
}

func (s *Service) create(ctx context.Context, who contracts.Actor, collection string, input NewEntry, ask asker) (result EntryResult, err error) {
	err = s.inCollection(ctx, who, contracts.ContentCreate, collection, func(ctx context.Context, view entries.View, c contracts.Collection) (err error) {
		t := s.blank(view, c)
		if err := ask(ctx, t); err != nil {
			return err
		}
		if err := s.fill(ctx, t, input); err != nil {
			return err
		}
		if err := s.insert(ctx, t, nil); err != nil {
			return err
		}
		if err := s.attach(ctx, t, input.Attachments); err != nil {
			return err
		}
		result, err = s.result(ctx, t)
		return err
	})
	return result, err
}

func (s *Service) blank(view entries.View, c contracts.Collection) *target {
	id, now := contracts.NewID(), s.Now()
	return &target{who: view.Who, schema: view.Schema, collection: c, Entry: contracts.Entry{
		ID: id, Status: contracts.Draft, TranslationGroup: id, AuthorID: contracts.NullString(view.Who.AccountID),
		Data: defaults(c), Version: 1, CreatedAt: now, UpdatedAt: now,
	}}
}

func (s *Service) fill(ctx context.Context, t *target, input NewEntry) (err error) {
	// Dates decide where an entry stands in public lists.
	if (input.CreatedAt != "" || input.PublishedAt != "") && !s.Grants(t.actor(), contracts.ContentPublishOwn) {
		return contracts.Forbidden.Errorf("Only those who may publish can set createdAt or publishedAt.")
	}
	var issues contracts.Issues
	t.Locale = t.collection.Locales.Admit(input.Locale, &issues)
	if input.Status != "" && input.Status != contracts.Draft {
		issues.Add("status", contracts.IssueInvalidValue, "must be draft; create the entry, then publish it")
	}
	t.CreatedAt = cmp.Or(issues.Time("createdAt", input.CreatedAt), t.CreatedAt)
	t.PublishedAt = issues.Time("publishedAt", input.PublishedAt)

	if input.TranslationOf != "" && len(issues) == 0 {
		if err := s.translate(ctx, t, input, &issues); err != nil {
			return err
		}
	}
	// What the actor cannot fill in is not asked of them. Publishing will ask for it.
	given := contracts.Data{}
	for _, f := range t.collection.Stored {
		if t.who.MayChange(t.collection, f) {
			given[f.Slug] = t.Data[f.Slug]
		}
	}
	maps.Copy(given, input.Data)
	given = parseChanges(t.visible(), given, &issues)
	if err := cmp.Or(s.Files.Accept(ctx, t.collection, given, t.Data, &issues), s.applySEO(ctx, t, input.SEO)); err != nil {
		return err
	}
	if err := t.checkWritable(given, t.Data); err != nil && len(issues) == 0 {
		return err
	}
	t.Data = overlay(t.Data, given)
	if checkSize(t.Data, &issues); len(issues) > 0 || input.Slug == "" {
		return issues.Err()
	}
	slug, err := parseSlug(input.Slug)
	if err == nil {
		err = s.checkSlugFree(ctx, t, slug)
	}
	t.Slug = slug
	return err
}

func (s *Service) insert(ctx context.Context, t *target, details contracts.Details) (err error) {
	if err := s.checkStorable(ctx, t, t.Data); err != nil {
		return err
	}
	if t.Slug == "" {
		if t.Slug, err = s.deriveSlug(ctx, t, t.Data); err != nil {
			return err
		}
	}
	if err := s.Entries.Insert(ctx, t.collection, t.Entry); err != nil {
		return err
	}
	created := t.changed(contracts.ContentCreated, details)
	if t.IsLive() {
		// Those who index entries need hear of an adopted one only once.
		created.Outdates = nil
		err = cmp.Or(s.Emit(ctx, created.Change), s.emit(ctx, t, contracts.ContentPublished, contracts.Details{"revisionId": t.BaseRevisionID}))
	} else {
		err = s.Emit(ctx, created)
	}
	t.copiedFrom, t.found = "", t.Data
	return err
}

// attach gives a new entry the rest of its parts. A translation shares the links of entries that may be live, so its own wait in a draft.
func (s *Service) attach(ctx context.Context, t *target, given Attachments) error {
	if err := s.tie(ctx, t, given); err != nil || len(given.References) == 0 {
		return err
	}
	selections, err := s.choose(ctx, t, given.References)
	if err != nil {
		return err
	}
	if t.TranslationGroup == t.ID {
		return s.link(ctx, t, selections)
	}
	if err := s.stage(ctx, t, edit{data: t.Data, slug: t.Slug, selections: selections}, false); err != nil {
		return err
	}
	return s.Entries.Update(ctx, t.collection, t.Entry)
}
