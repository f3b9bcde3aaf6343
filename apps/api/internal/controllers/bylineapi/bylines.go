// Package bylineapi is the HTTP side of bylines.
package bylineapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/bylines"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// BylinePath names a byline.
type BylinePath struct {
	ID string `path:"byline"`
}

type bylineInput[B any] struct {
	BylinePath
	Body B
}

type listInput struct {
	Search  string            `query:"search"`
	IsGuest rest.OptionalBool `query:"isGuest"`
	UserID  string            `query:"userId"`
	rest.InLocale
	rest.Paged
}

// BylineTranslations has its list under both of the names that clients read.
type BylineTranslations struct {
	contracts.Translations[contracts.Byline]
	Items []contracts.Byline `json:"items"`
}

// Register adds the routes.
func Register(api *rest.API, service *bylines.Service) {
	const all, one = "/api/admin/bylines", "/api/admin/bylines/{byline}"
	g := api.Group("Bylines", "The names that entries are credited to.")

	rest.Staff(g, rest.On("GET "+all, "listBylines", "List the bylines"),
		func(ctx context.Context, who contracts.Actor, in *listInput) (contracts.Page[contracts.Byline], error) {
			return service.List(ctx, who, bylines.Filter{Search: in.Search, AccountID: in.UserID, Locale: in.Locale, IsGuest: in.IsGuest.Ptr()}, in.Page())
		})
	rest.Staff(g, rest.On("POST "+all, "createByline", "Create a byline").Creates(),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[bylines.NewByline]) (contracts.Byline, error) {
			return service.Create(ctx, who, in.Body)
		})
	rest.Staff(g, rest.On("GET "+one, "getByline", "Get a byline"),
		func(ctx context.Context, who contracts.Actor, in *BylinePath) (contracts.Byline, error) {
			return service.Get(ctx, who, in.ID)
		})
	rest.Staff(g, rest.On("PUT "+one, "updateByline", "Change a byline"),
		func(ctx context.Context, who contracts.Actor, in *bylineInput[bylines.BylinePatch]) (contracts.Byline, error) {
			return service.Update(ctx, who, in.ID, in.Body)
		})
	rest.Staff(g, rest.On("DELETE "+one, "deleteByline", "Delete a byline, and its credits"),
		func(ctx context.Context, who contracts.Actor, in *BylinePath) (rest.Deleted, error) {
			return rest.Gone(service.Delete(ctx, who, in.ID))
		})
	rest.Staff(g, rest.On("GET "+one+"/translations", "listBylineTranslations", "List a byline's locales"),
		func(ctx context.Context, who contracts.Actor, in *BylinePath) (BylineTranslations, error) {
			group, err := service.Translations(ctx, who, in.ID)
			return BylineTranslations{group, group.Translations}, err
		})
	rest.Staff(g, rest.On("POST "+one+"/translations", "translateByline", "Add a locale to a byline").Creates(),
		func(ctx context.Context, who contracts.Actor, in *bylineInput[bylines.NewByline]) (contracts.Byline, error) {
			in.Body.TranslationOf = in.ID
			return service.Create(ctx, who, in.Body)
		})
}
