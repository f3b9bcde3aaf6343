package layoutapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/layout"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// AreaPath names a widget area.
type AreaPath struct {
	Name string `path:"area"`
}

type publicAreaInput struct {
	AreaPath
	rest.Formatting
}

type areaInput[B any] struct {
	AreaPath
	Body B
}

// WidgetPath names a widget.
type WidgetPath struct {
	AreaPath
	ID string `path:"widget"`
}

type updateWidgetInput struct {
	WidgetPath
	Body layout.WidgetPatch
}

// WidgetOrder is the widgets to put first.
type WidgetOrder struct {
	WidgetIDs []string `json:"widgetIds"`
}

// AreaItem is an area, with the further names that EmDash's clients read.
type AreaItem struct {
	contracts.WidgetArea
	WidgetCount int            `json:"widgetCount"`
	Created     contracts.Time `json:"created_at"`
	Updated     contracts.Time `json:"updated_at"`
}

func areaItem(area contracts.WidgetArea) AreaItem {
	return AreaItem{area, len(area.Widgets), area.CreatedAt, area.UpdatedAt}
}

func registerAreas(g rest.Group, service *layout.Service) {
	const area = "/api/widget-areas/{area}"

	rest.Staff(g, rest.On("GET /api/widget-areas", "listWidgetAreas", "List the areas with their widgets"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.All[AreaItem], error) {
			areas, err := service.ListAreas(ctx, who)
			return rest.Items(contracts.Map(areas, areaItem), err)
		})
	rest.Staff(g, rest.On("POST /api/widget-areas", "createWidgetArea", "Create an area").Creates(),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[layout.NewWidgetArea]) (AreaItem, error) {
			created, err := service.CreateArea(ctx, who, in.Body)
			return areaItem(created), err
		})
	rest.Staff(g, rest.On("GET "+area, "getWidgetArea", "Get an area with its widgets"),
		func(ctx context.Context, who contracts.Actor, in *AreaPath) (AreaItem, error) {
			found, err := service.Area(ctx, who, in.Name)
			return areaItem(found), err
		})
	rest.Staff(g, rest.On("PUT "+area, "updateWidgetArea", "Change an area's label or description"),
		func(ctx context.Context, who contracts.Actor, in *areaInput[layout.WidgetAreaPatch]) (AreaItem, error) {
			updated, err := service.UpdateArea(ctx, who, in.Name, in.Body)
			return areaItem(updated), err
		})
	rest.Staff(g, rest.On("DELETE "+area, "deleteWidgetArea", "Delete an area with its widgets"),
		func(ctx context.Context, who contracts.Actor, in *AreaPath) (rest.Deleted, error) {
			return rest.Gone(service.DeleteArea(ctx, who, in.Name))
		})
	rest.Staff(g, rest.On("POST "+area+"/widgets", "addWidget", "Add a widget").Creates(),
		func(ctx context.Context, who contracts.Actor, in *areaInput[layout.WidgetPatch]) (contracts.Widget, error) {
			return service.AddWidget(ctx, who, in.Name, in.Body)
		})
	rest.Staff(g, rest.On("PUT "+area+"/widgets/{widget}", "updateWidget", "Change a widget"),
		func(ctx context.Context, who contracts.Actor, in *updateWidgetInput) (contracts.Widget, error) {
			return service.UpdateWidget(ctx, who, in.Name, in.ID, in.Body)
		})
	rest.Staff(g, rest.On("DELETE "+area+"/widgets/{widget}", "deleteWidget", "Delete a widget"),
		func(ctx context.Context, who contracts.Actor, in *WidgetPath) (rest.Deleted, error) {
			return rest.Gone(service.DeleteWidget(ctx, who, in.Name, in.ID))
		})
	rest.Staff(g, rest.On("POST "+area+"/reorder", "reorderWidgets", "Put the named widgets first"),
		func(ctx context.Context, who contracts.Actor, in *areaInput[WidgetOrder]) (rest.Done, error) {
			return rest.Finished(service.ReorderWidgets(ctx, who, in.Name, in.Body.WidgetIDs))
		})
	rest.Public(g, rest.On("GET /api/public/widget-areas/{area}", "getPublicWidgetArea", "Get an area, without signing in"),
		func(ctx context.Context, site contracts.SiteRef, in *publicAreaInput) (rest.One[layout.PublicWidgetArea], error) {
			return rest.Item(service.DeliverArea(ctx, site, in.Name, in.Format))
		})
}
