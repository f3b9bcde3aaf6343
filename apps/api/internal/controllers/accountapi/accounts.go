// Package accountapi serves accounts and API tokens.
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

// Register adds the routes of accounts.
func Register(api *rest.API, service *accounts.Service) {
	g := api.Group("Accounts", "People, and their roles in this site.")

	rest.Staff(g, rest.On("GET /api/auth/me", "getMe", "Get your own account and role"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (Profile, error) {
			member, err := service.Me(ctx, who)
			return Profile{Member: member}, err
		})
}
