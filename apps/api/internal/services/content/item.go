package content

import (
	"context"
	"encoding/json"
	"maps"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// EntryItem is an entry as editors see it.
type EntryItem struct {
	ID               string               `json:"id"`
	Type             string               `json:"type" doc:"The collection's slug."`
	Slug             contracts.NullString `json:"slug"`
	DraftSlug        string               `json:"draftSlug,omitempty" doc:"A rename that waits for the next publication."`
	Status           contracts.Status     `json:"status" enum:"draft,scheduled,published"`
	Data             contracts.Data       `json:"data" doc:"The draft if there is one. Lists show the live values of published entries."`
	LiveData         contracts.Data       `json:"liveData,omitzero" doc:"While a draft is pending: what discarding it goes back to."`
	AuthorID         contracts.NullString `json:"authorId"`
	PrimaryBylineID  contracts.NullString `json:"primaryBylineId"`
	Byline           json.RawMessage      `json:"byline"`
	Bylines          []json.RawMessage    `json:"bylines"`
	CreatedAt        contracts.Time       `json:"createdAt"`
	UpdatedAt        contracts.Time       `json:"updatedAt"`
	PublishedAt      contracts.Time       `json:"publishedAt"`
	ScheduledAt      contracts.Time       `json:"scheduledAt"`
	DeletedAt        contracts.Time       `json:"deletedAt,omitzero"`
	LiveRevisionID   contracts.NullString `json:"liveRevisionId"`
	DraftRevisionID  contracts.NullString `json:"draftRevisionId"`
	Version          int                  `json:"version"`
	Locale           string               `json:"locale"`
	TranslationGroup string               `json:"translationGroup"`
}

// EntryResult is one entry, with the token for changing it safely.
type EntryResult struct {
	Item EntryItem `json:"item"`
	Rev  string    `json:"_rev" doc:"Send it with the next write."`
}

// rowItem shows an entry as its row has it.
func rowItem(c contracts.Collection, e contracts.Entry) EntryItem {
	item := EntryItem{
		ID: e.ID, Type: c.Slug, Slug: e.Slug, Status: e.Status, Data: e.Data, AuthorID: e.AuthorID, Bylines: []json.RawMessage{},
		CreatedAt: e.CreatedAt, UpdatedAt: e.UpdatedAt, PublishedAt: e.PublishedAt, ScheduledAt: e.ScheduledAt, DeletedAt: e.DeletedAt,
		DraftRevisionID: e.DraftRevisionID, Version: e.Version, Locale: e.Locale, TranslationGroup: e.TranslationGroup,
	}
	if e.IsLive() {
		item.LiveRevisionID = e.BaseRevisionID
	}
	return item
}

// liveItem shows a published entry with no trace of a pending edit.
func liveItem(c contracts.Collection, e contracts.Entry) EntryItem {
	e.DraftRevisionID, e.ScheduledAt, e.UpdatedAt = "", contracts.Time{}, e.LiveUpdatedAt
	return rowItem(c, e)
}

func (s *Service) result(ctx context.Context, t *target) (result EntryResult, err error) {
	result = EntryResult{Item: rowItem(t.collection, t.Entry), Rev: t.Rev()}
	if t.draft != nil {
		result.Item.Data, result.Item.DraftSlug = t.working(), string(t.stagedSlug())
		if result.Item.LiveData, err = s.baseData(ctx, t); err != nil {
			return result, err
		}
	}
	return result, s.present(ctx, t.collection, &result.Item)
}

// present fills in what items name, with a fixed number of queries.
func (s *Service) present(ctx context.Context, c contracts.Collection, items ...*EntryItem) error {
	var all []contracts.Data
	for _, item := range items {
		item.Data, item.LiveData = maps.Clone(item.Data), maps.Clone(item.LiveData)
		all = append(all, item.Data, item.LiveData)
	}
	return s.Files.Present(ctx, c, false, all...)
}

// baseData is the entry without its pending draft.
func (s *Service) baseData(ctx context.Context, t *target) (contracts.Data, error) {
	if t.Status == contracts.Published {
		return t.Data, nil
	}
	base, found, err := s.Revisions.ByID(ctx, t.collection, string(t.BaseRevisionID))
	if !found {
		return t.Data, err
	}
	return overlay(defaults(t.collection), base.Data), nil
}
