package mcpapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/bylines"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type bylineQuery struct {
	Search  string `json:"search,omitempty"`
	IsGuest *bool  `json:"isGuest,omitempty"`
	UserID  string `json:"userId,omitempty"`
	InLocale
	Paged
}

type bylinePatch struct {
	ByID
	bylines.BylinePatch
}

func addBylineTools(box toolbox, service *bylines.Service) {
	add(box, reads, "byline_list", "List the bylines: the names that entries are credited to.",
		func(ctx context.Context, who contracts.Actor, in *bylineQuery) (any, error) {
			return service.List(ctx, who, bylines.Filter{Search: in.Search, AccountID: in.UserID, Locale: in.Locale, IsGuest: in.IsGuest}, in.page())
		})
	add(box, reads, "byline_get", "Get a byline.",
		func(ctx context.Context, who contracts.Actor, in *ByID) (any, error) {
			return service.Get(ctx, who, in.ID)
		})
	add(box, adds, "byline_create", "Create a byline, from a displayName, or a translation of one.",
		func(ctx context.Context, who contracts.Actor, in *bylines.NewByline) (any, error) {
			return service.Create(ctx, who, *in)
		})
	add(box, overwrites, "byline_update", "Change a byline.",
		func(ctx context.Context, who contracts.Actor, in *bylinePatch) (any, error) {
			return service.Update(ctx, who, in.ID, in.BylinePatch)
		})
	add(box, overwrites, "byline_delete", "Delete a byline, and its credits. This cannot be undone.",
		func(ctx context.Context, who contracts.Actor, in *ByID) (any, error) {
			return object{"deleted": in.ID}, service.Delete(ctx, who, in.ID)
		})
	add(box, reads, "byline_translations", "List the locales that a byline is in.",
		func(ctx context.Context, who contracts.Actor, in *ByID) (any, error) {
			group, err := service.Translations(ctx, who, in.ID)
			return object{"items": group.Translations}, err
		})
}
