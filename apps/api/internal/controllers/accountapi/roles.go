package accountapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/roles"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// RolePath names a custom role.
type RolePath struct {
	ID string `path:"role"`
}

type updateRoleInput struct {
	RolePath
	Body roles.RolePatch
}

// RegisterRoles adds the routes of custom roles.
func RegisterRoles(api *rest.API, service *roles.Service) {
	g := api.Group("Roles", "A site's own roles, with rights for each collection and field.")
	type one = rest.One[roles.RoleItem]

	rest.Staff(g, rest.On("GET /api/roles", "listRoles", "List the custom roles"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.All[roles.RoleItem], error) {
			return rest.Items(service.List(ctx, who))
		})
	rest.Staff(g, rest.On("POST /api/roles", "createRole", "Create a custom role").Creates(),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[roles.RolePatch]) (one, error) {
			return rest.Item(service.Create(ctx, who, in.Body))
		})
	rest.Staff(g, rest.On("GET /api/roles/{role}", "getRole", "Get a custom role"),
		func(ctx context.Context, who contracts.Actor, in *RolePath) (one, error) {
			return rest.Item(service.Get(ctx, who, in.ID))
		})
	rest.Staff(g, rest.On("PUT /api/roles/{role}", "updateRole", "Change a custom role"),
		func(ctx context.Context, who contracts.Actor, in *updateRoleInput) (one, error) {
			return rest.Item(service.Update(ctx, who, in.ID, in.Body))
		})
	rest.Staff(g, rest.On("DELETE /api/roles/{role}", "deleteRole", "Delete a custom role that nobody has"),
		func(ctx context.Context, who contracts.Actor, in *RolePath) (rest.Deleted, error) {
			return rest.Gone(service.Delete(ctx, who, in.ID))
		})
}
