package content

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// EntryItem is an entry as editors see it.
type EntryItem struct {
	ID               string                    `json:"id"`
	Type             string                    `json:"type" doc:"The collection's slug."`
	Slug             contracts.NullString      `json:"slug"`
	DraftSlug        string                    `json:"draftSlug,omitempty" doc:"A rename that waits for the next publication."`
	Status           contracts.Status          `json:"status" enum:"draft,scheduled,published"`
	Data             contracts.Data            `json:"data" doc:"The draft if there is one. Lists show the live values of published entries."`
	LiveData         contracts.Data            `json:"liveData,omitzero" doc:"While a draft is pending: what discarding it goes back to."`
	AuthorID         contracts.NullString      `json:"authorId"`
	PrimaryBylineID  contracts.NullString      `json:"primaryBylineId"`
	Byline           *contracts.Byline         `json:"byline"`
	Bylines          []contracts.Credit        `json:"bylines"`
	SEO              *contracts.SEO            `json:"seo,omitempty" doc:"If the collection has SEO."`
	References       map[string]ReferenceValue `json:"references,omitempty" doc:"Not in lists."`
	Translations     []Translation             `json:"translations,omitempty" doc:"In lists, with includeTranslations."`
	CreatedAt        contracts.Time            `json:"createdAt"`
	UpdatedAt        contracts.Time            `json:"updatedAt"`
	PublishedAt      contracts.Time            `json:"publishedAt"`
	ScheduledAt      contracts.Time            `json:"scheduledAt"`
	DeletedAt        contracts.Time            `json:"deletedAt,omitzero"`
	LiveRevisionID   contracts.NullString      `json:"liveRevisionId"`
	DraftRevisionID  contracts.NullString      `json:"draftRevisionId"`
	Version          int                       `json:"version"`
	Locale           string                    `json:"locale"`
	TranslationGroup string                    `json:"translationGroup"`
}

// EntryResult is one entry, with the token for changing it safely.
type EntryResult struct {
	Item EntryItem `json:"item"`
	Rev  string    `json:"_rev" doc:"Send it with the next write."`
}

// items shows entries as their rows have them, with a fixed number of queries. Files are not filled in yet.
func (s *Service) items(ctx context.Context, c contracts.Collection, all ...contracts.Entry) ([]EntryItem, error) {
	credits, err := s.Bylines.Of(ctx, c, all)
	return contracts.Map(all, func(e contracts.Entry) EntryItem {
		item := EntryItem{
			ID: e.ID, Type: c.Slug, Slug: e.Slug, Status: e.Status, Data: e.Data, AuthorID: e.AuthorID, Bylines: append([]contracts.Credit{}, credits[e.ID]...),
			CreatedAt: e.CreatedAt, UpdatedAt: e.UpdatedAt, PublishedAt: e.PublishedAt, ScheduledAt: e.ScheduledAt, DeletedAt: e.DeletedAt,
			DraftRevisionID: e.DraftRevisionID, Version: e.Version, Locale: e.Locale, TranslationGroup: e.TranslationGroup,
		}
		if e.IsLive() {
			item.LiveRevisionID = e.BaseRevisionID
		}
		if len(item.Bylines) > 0 {
			item.Byline, item.PrimaryBylineID = &item.Bylines[0].Byline, contracts.NullString(item.Bylines[0].Byline.ID)
		}
		if c.HasSEO {
			item.SEO = &e.SEO
		}
		return item
	}), err
}

func (s *Service) result(ctx context.Context, t *target) (result EntryResult, err error) {
	items, err := s.items(ctx, t.collection, t.edited())
	if result = (EntryResult{Item: items[0], Rev: t.Rev()}); err == nil {
		result.Item.References, err = s.references(ctx, t)
	}
	if t.draft != nil && err == nil {
		result.Item.Data, result.Item.DraftSlug = t.working(), string(t.stagedSlug())
		result.Item.LiveData, err = s.baseData(ctx, t)
	}
	if err != nil {
		return result, err
	}
	return result, s.present(ctx, t.visible(), &result.Item)
}

// present leaves items with the values of c's fields alone, and fills in what those name.
func (s *Service) present(ctx context.Context, c contracts.Collection, items ...*EntryItem) error {
	var all []contracts.Data
	for _, item := range items {
		item.Data, item.LiveData = entries.Values(c, item.Data), entries.Values(c, item.LiveData)
		all = append(all, item.Data, item.LiveData)
	}
	return s.Files.Present(ctx, c, false, all...)
}

// baseData is the entry without its pending draft.
func (s *Service) baseData(ctx context.Context, t *target) (contracts.Data, error) {
	if t.Status == contracts.Published || t.draft == nil {
		return t.Data, nil
	}
	base, found, err := s.Revisions.ByID(ctx, t.collection, string(t.BaseRevisionID))
	if !found {
		return t.Data, err
	}
	data := overlay(defaults(t.collection), base.Data)
	for _, f := range t.collection.Stored {
		// A value that a change of type left in the history cannot come back.
		if value := data[f.Slug]; value != nil && !fieldtypes.Fits(f.FieldOptions, value) {
			data = overlay(data, contracts.Data{f.Slug: t.Data[f.Slug]})
		}
	}
	return data, nil
}
