package menuapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/menus"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// ItemPath names an item of a menu.
type ItemPath struct {
	MenuPath
	ID string `path:"item"`
}

type updateItemInput struct {
	ItemPath
	Body menus.MenuItemPatch
}

// MenuOrder moves items.
type MenuOrder struct {
	Items []menus.MenuPlace `json:"items"`
}

func registerItems(g rest.Group, service *menus.Service) {
	rest.Staff(g, rest.On("POST "+menuPath+"/items", "addMenuItem", "Add an item").Creates(),
		func(ctx context.Context, who contracts.Actor, in *menuInput[menus.MenuItemPatch]) (contracts.MenuItem, error) {
			return service.AddItem(ctx, who, in.ref(), in.Body)
		})
	rest.Staff(g, rest.On("PUT "+menuPath+"/items/{item}", "updateMenuItem", "Change an item"),
		func(ctx context.Context, who contracts.Actor, in *updateItemInput) (contracts.MenuItem, error) {
			return service.UpdateItem(ctx, who, in.ref(), in.ID, in.Body)
		})
	rest.Staff(g, rest.On("DELETE "+menuPath+"/items/{item}", "deleteMenuItem", "Delete an item, and all under it"),
		func(ctx context.Context, who contracts.Actor, in *ItemPath) (rest.Deleted, error) {
			return rest.Gone(service.DeleteItem(ctx, who, in.ref(), in.ID))
		})
	rest.Staff(g, rest.On("POST "+menuPath+"/reorder", "reorderMenu", "Move items, all at once"),
		func(ctx context.Context, who contracts.Actor, in *menuInput[MenuOrder]) ([]contracts.MenuItem, error) {
			return service.Reorder(ctx, who, in.ref(), in.Body.Items)
		})
}
