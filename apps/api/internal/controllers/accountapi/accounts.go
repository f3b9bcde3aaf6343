// Package accountapi serves a site's members, its invitations and its API tokens.
package accountapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Profile is the signed-in member.
type Profile struct {
	contracts.Member
	AvatarURL contracts.NullString `json:"avatarUrl"`
}

// ProfilePatch is what one can change of one's own account.
type ProfilePatch struct {
	Name string `json:"name"`
}

// UserPath names a member.
type UserPath struct {
	ID string `path:"user"`
}

type listUsersInput struct {
	Search string           `query:"search" doc:"Looked for in the name and the address."`
	Role   string           `query:"role" doc:"A role's number or name."`
	Cursor string           `query:"cursor"`
	Limit  rest.OptionalInt `query:"limit" doc:"1 to 100; 50 unless given."`
}

type updateUserInput struct {
	UserPath
	Body accounts.MemberPatch
}

// Register adds the routes of members.
func Register(api *rest.API, service *accounts.Service) {
	g := api.Group("Members", "People, and their roles in this site.")
	type one = rest.One[contracts.Member]

	rest.Staff(g, rest.On("GET /api/auth/me", "getMe", "Get your own account and role"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (Profile, error) {
			member, err := service.Me(ctx, who)
			return Profile{Member: member}, err
		})
	rest.Own(g, rest.On("PUT /api/auth/me", "updateMe", "Change your name"),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[ProfilePatch]) (Profile, error) {
			member, err := service.Rename(ctx, who, in.Body.Name)
			return Profile{Member: member}, err
		})
	rest.Own(g, rest.On("GET /api/auth/sites", "listMySites", "List the sites that you are a member of"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.All[contracts.Membership], error) {
			return rest.Items(service.Sites(ctx, who))
		})

	rest.Staff(g, rest.On("GET /api/users", "listUsers", "List the members"),
		func(ctx context.Context, who contracts.Actor, in *listUsersInput) (contracts.Page[contracts.Member], error) {
			return service.Members(ctx, who, accounts.MemberFilter{Search: in.Search, Role: in.Role, Cursor: in.Cursor, Limit: in.Limit.Ptr()})
		})
	rest.Staff(g, rest.On("GET /api/users/{user}", "getUser", "Get a member"),
		func(ctx context.Context, who contracts.Actor, in *UserPath) (one, error) {
			return rest.Item(service.Member(ctx, who, in.ID))
		})
	rest.Staff(g, rest.On("PUT /api/users/{user}", "updateUser", "Change a member's role"),
		func(ctx context.Context, who contracts.Actor, in *updateUserInput) (one, error) {
			return rest.Item(service.UpdateMember(ctx, who, in.ID, in.Body))
		})
	rest.Staff(g, rest.On("DELETE /api/users/{user}", "removeUser", "Remove a member from this site"),
		func(ctx context.Context, who contracts.Actor, in *UserPath) (rest.Done, error) {
			return rest.Finished(service.Remove(ctx, who, in.ID))
		})
	setDisabled := func(disabled bool) func(context.Context, contracts.Actor, *UserPath) (rest.Done, error) {
		return func(ctx context.Context, who contracts.Actor, in *UserPath) (rest.Done, error) {
			return rest.Finished(service.SetDisabled(ctx, who, in.ID, disabled))
		}
	}
	rest.Staff(g, rest.On("POST /api/users/{user}/disable", "disableUser", "Shut a member out of this site"), setDisabled(true))
	rest.Staff(g, rest.On("POST /api/users/{user}/enable", "enableUser", "Let a member back in"), setDisabled(false))
}
