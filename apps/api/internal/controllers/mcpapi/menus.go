package mcpapi

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/menus"
	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (n Named) menu() menus.Ref { return menus.Ref{Name: slugs.Normalize(n.Name), Locale: n.Locale} }

type menuLabel struct {
	Named
	Label string `json:"label"`
}

type menuItems struct {
	Named
	Items []menus.ListedItem `json:"items"`
}

func addMenuTools(box toolbox, service *menus.Service) {
	add(box, reads, "menu_list", "List the menus, without their items.",
		func(ctx context.Context, who contracts.Actor, in *InLocale) (any, error) {
			return service.List(ctx, who, in.Locale)
		})
	add(box, reads, "menu_get", "Get a menu with its items.",
		func(ctx context.Context, who contracts.Actor, in *Named) (any, error) {
			return service.Get(ctx, who, in.menu())
		})
	add(box, reads, "menu_translations", "List the locales that a menu is in, by its id.",
		func(ctx context.Context, who contracts.Actor, in *ByID) (any, error) {
			all, err := service.List(ctx, who, "")
			m, found := contracts.Find(all, func(m menus.MenuSummary) bool { return m.ID == in.ID || m.TranslationGroup == in.ID })
			if err != nil || !found {
				return nil, cmp.Or[error](err, contracts.ErrNoSuch("menu"))
			}
			return service.Translations(ctx, who, m.Name)
		})
	add(box, adds, "menu_create", "Create a menu, or a translation of one.",
		func(ctx context.Context, who contracts.Actor, in *menus.NewMenu) (any, error) {
			return service.Create(ctx, who, *in)
		})
	add(box, overwrites, "menu_update", "Change a menu's label.",
		func(ctx context.Context, who contracts.Actor, in *menuLabel) (any, error) {
			return service.Relabel(ctx, who, in.menu(), &in.Label)
		})
	add(box, overwrites, "menu_delete", "Delete a menu with its items. This cannot be undone.",
		func(ctx context.Context, who contracts.Actor, in *Named) (any, error) {
			return rest.Gone(service.Delete(ctx, who, in.menu()))
		})
	add(box, overwrites, "menu_set_items", "Replace all of a menu's items at once, in the order given.",
		func(ctx context.Context, who contracts.Actor, in *menuItems) (any, error) {
			m, err := service.SetItems(ctx, who, in.menu(), in.Items)
			return object{"name": m.Name, "itemCount": len(m.Items)}, err
		})
}
