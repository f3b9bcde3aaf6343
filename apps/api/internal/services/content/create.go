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
	Locale        string           `json:"locale,omitempty" doc:"en, unless given."`
	TranslationOf string           `json:"translationOf,omitempty" doc:"The id of the entry that this one translates."`
	CreatedAt     string           `json:"createdAt,omitempty"`
	PublishedAt   string           `json:"publishedAt,omitempty"`
	Attachments
}

// Create adds an entry.
func (s *Service) Create(ctx context.Context, who contracts.Actor, collection string, input NewEntry) (result EntryResult, err error) {
	err = s.Write(ctx, who, contracts.ContentCreate, func(ctx context.Context) error {
		c, err := s.Catalog.Collection(ctx, contracts.SiteRef{ID: who.SiteID}, collection)
		if err != nil {
			return err
		}
		t := s.blank(who, c, cmp.Or(input.Locale, contracts.DefaultLocale))
		if err := s.fill(ctx, t, input); err != nil {
			return err
		}
		result, err = s.insert(ctx, t, nil)
		return err
	})
	return result, err
}

func (s *Service) blank(who contracts.Actor, c contracts.Collection, locale string) *target {
	id, now := contracts.NewID(), s.Now()
	return &target{who: who, collection: c, Entry: contracts.Entry{
		ID: id, Status: contracts.Draft, Locale: locale, TranslationGroup: id, AuthorID: contracts.NullString(who.AccountID),
		Data: defaults(c), Version: 1, CreatedAt: now, UpdatedAt: now,
	}}
}

func (s *Service) fill(ctx context.Context, t *target, input NewEntry) (err error) {
	// Dates decide where an entry stands in public lists.
	if (input.CreatedAt != "" || input.PublishedAt != "") && !s.Grants(t.who, contracts.ContentPublishOwn) {
		return contracts.Forbidden.Errorf("Only those who may publish can set createdAt or publishedAt.")
	}
	var issues contracts.Issues
	input.refuse(&issues)
	entries.CheckLocale(input.Locale, &issues)
	if input.Status != "" && input.Status != contracts.Draft {
		issues.Add("status", contracts.IssueInvalidValue, "must be draft; create the entry, then publish it")
	}
	t.CreatedAt = cmp.Or(issues.Time("createdAt", input.CreatedAt), t.CreatedAt)
	t.PublishedAt = issues.Time("publishedAt", input.PublishedAt)

	maps.Copy(t.Data, input.Data)
	if input.TranslationOf != "" && len(issues) == 0 {
		if err := s.translate(ctx, t, input, &issues); err != nil {
			return err
		}
	}
	t.Data = parseWhole(t.collection, t.Data, &issues)
	if err := s.Files.Accept(ctx, t.collection, t.Data, nil, &issues); err != nil {
		return err
	}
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

func (s *Service) insert(ctx context.Context, t *target, details contracts.Details) (result EntryResult, err error) {
	if err := s.checkStorable(ctx, t, t.Data); err != nil {
		return result, err
	}
	if t.Slug == "" {
		if t.Slug, err = s.deriveSlug(ctx, t, t.Data); err != nil {
			return result, err
		}
	}
	if err := s.Entries.Insert(ctx, t.collection, t.Entry); err != nil {
		return result, err
	}
	if err := s.emit(ctx, t, contracts.ContentCreated, details); err != nil {
		return result, err
	}
	return s.result(ctx, t)
}
