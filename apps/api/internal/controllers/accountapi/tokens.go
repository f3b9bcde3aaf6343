package accountapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/tokens"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type tokenPath struct {
	ID string `path:"token" doc:"The token's id, not its secret."`
}

// Revocation confirms that a token no longer works.
type Revocation struct {
	Revoked bool `json:"revoked"`
}

// RegisterTokens adds the routes of API tokens.
func RegisterTokens(api *rest.API, service *tokens.Service) {
	g := api.Group("Tokens", "A token acts as one member of one site, within its scopes.")

	rest.Staff(g, rest.On("GET /api/tokens", "listTokens", "List this site's tokens"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.All[contracts.Token], error) {
			return rest.Items(service.List(ctx, who))
		})
	rest.Staff(g, rest.On("POST /api/tokens", "createToken", "Create a token that acts as you").Creates(),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[tokens.NewToken]) (tokens.IssuedToken, error) {
			return service.Issue(ctx, who, who.AccountID, in.Body)
		})
	rest.Staff(g, rest.On("DELETE /api/tokens/{token}", "revokeToken", "Revoke a token"),
		func(ctx context.Context, who contracts.Actor, in *tokenPath) (Revocation, error) {
			return Revocation{true}, service.Revoke(ctx, who, in.ID)
		})
}
