// Package menuapi is the HTTP side of menus.
package menuapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/menus"
	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const menuPath = "/api/menus/{menu}"

// MenuPath names a menu.
type MenuPath struct {
	Name   string `path:"menu"`
	Locale string `query:"locale" doc:"Needed to change a menu that has several."`
}

func (p MenuPath) ref() menus.Ref { return menus.Ref{Name: slugs.Normalize(p.Name), Locale: p.Locale} }

type menuInput[B any] struct {
	MenuPath
	Body B
}

// MenuLabel relabels a menu.
type MenuLabel struct {
	_     struct{} `additionalProperties:"false"`
	Label *string  `json:"label,omitempty"`
}

// MenuTranslation is another locale of a menu.
type MenuTranslation struct {
	Locale string `json:"locale"`
	Label  string `json:"label,omitempty"`
}

// Register adds the routes.
func Register(api *rest.API, service *menus.Service) {
	g := api.Group("Menus", "A site's navigation.")

	rest.Staff(g, rest.On("GET /api/menus", "listMenus", "List the menus"),
		func(ctx context.Context, who contracts.Actor, in *rest.InLocale) ([]menus.MenuSummary, error) {
			return service.List(ctx, who, in.Locale)
		})
	rest.Staff(g, rest.On("POST /api/menus", "createMenu", "Create a menu").Creates(),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[menus.NewMenu]) (contracts.Menu, error) {
			return service.Create(ctx, who, in.Body)
		})
	rest.Staff(g, rest.On("GET "+menuPath, "getMenu", "Get a menu with its items"),
		func(ctx context.Context, who contracts.Actor, in *MenuPath) (contracts.Menu, error) {
			return service.Get(ctx, who, in.ref())
		})
	rest.Staff(g, rest.On("PUT "+menuPath, "updateMenu", "Relabel a menu"),
		func(ctx context.Context, who contracts.Actor, in *menuInput[MenuLabel]) (contracts.Menu, error) {
			return service.Relabel(ctx, who, in.ref(), in.Body.Label)
		})
	rest.Staff(g, rest.On("DELETE "+menuPath, "deleteMenu", "Delete a menu"),
		func(ctx context.Context, who contracts.Actor, in *MenuPath) (rest.Deleted, error) {
			return rest.Gone(service.Delete(ctx, who, in.ref()))
		})
	rest.Staff(g, rest.On("GET "+menuPath+"/translations", "listMenuTranslations", "List a menu's locales"),
		func(ctx context.Context, who contracts.Actor, in *MenuPath) (contracts.Translations[menus.MenuSummary], error) {
			return service.Translations(ctx, who, in.ref().Name)
		})
	rest.Staff(g, rest.On("POST "+menuPath+"/translations", "translateMenu", "Add a locale to a menu, with a copy of its items").Creates(),
		func(ctx context.Context, who contracts.Actor, in *menuInput[MenuTranslation]) (contracts.Menu, error) {
			return service.Translate(ctx, who, in.ref(), in.Body.Locale, in.Body.Label)
		})
	rest.Public(g, rest.On("GET /api/public/menus/{menu}", "getPublicMenu", "Get a menu as a tree of ready links"),
		func(ctx context.Context, site contracts.SiteRef, in *MenuPath) (rest.One[menus.PublicMenu], error) {
			return rest.Item(service.Deliver(ctx, site, in.ref()))
		})
	registerItems(g, service)
}
