package deviceapi

import (
	"context"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/devices"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sessions"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	registerPath = "/api/oauth/register"
	exchangePath = "/api/oauth/token"
	maxFormBytes = 1 << 20
)

// AuthorizationServer tells a client how to get a token (RFC 8414).
type AuthorizationServer struct {
	Issuer                string            `json:"issuer"`
	AuthorizationEndpoint string            `json:"authorization_endpoint"`
	TokenEndpoint         string            `json:"token_endpoint"`
	RegistrationEndpoint  string            `json:"registration_endpoint"`
	Scopes                []contracts.Scope `json:"scopes_supported"`
	ResponseTypes         []string          `json:"response_types_supported"`
	GrantTypes            []string          `json:"grant_types_supported"`
	ChallengeMethods      []string          `json:"code_challenge_methods_supported"`
	AuthMethods           []string          `json:"token_endpoint_auth_methods_supported"`
	NamesIssuer           bool              `json:"authorization_response_iss_parameter_supported"`
}

// RegisteredClient has no secret.
type RegisteredClient struct {
	ID string `json:"client_id"`
	devices.NewClient
	GrantTypes []string `json:"grant_types"`
	AuthMethod string   `json:"token_endpoint_auth_method"`
}

// registerClients adds OAuth's code flow, by which MCP clients sign in. Its replies have no envelope.
func registerClients(g rest.Group, service *devices.Service, signIns *sessions.Service) {
	origin, grantTypes := service.PublicURL, []string{"authorization_code", "refresh_token"}

	rest.Bare[AuthorizationServer](g, rest.On("GET /.well-known/oauth-authorization-server", "discoverOAuth", "Learn how an app signs in; there is no envelope"),
		func(context.Context, *rest.None) (int, any, error) {
			return http.StatusOK, AuthorizationServer{
				Issuer: origin, AuthorizationEndpoint: origin + devices.ConsentPage, TokenEndpoint: origin + exchangePath, RegistrationEndpoint: origin + registerPath,
				Scopes: contracts.Scopes(), ResponseTypes: []string{"code"}, GrantTypes: grantTypes,
				ChallengeMethods: []string{"S256"}, AuthMethods: []string{"none"}, NamesIssuer: true,
			}, nil
		})
	rest.Bare[RegisteredClient](g, rest.On("POST "+registerPath, "registerOAuthClient", "Get an id for an app; there is no envelope").Limit(limits.Polls),
		func(_ context.Context, in *rest.Body[devices.NewClient]) (int, any, error) {
			id, err := service.RegisterClient(in.Body)
			if refusal, refused := contracts.AsRefusal(err); refused {
				return http.StatusBadRequest, map[string]string{"error": "invalid_client_metadata", "error_description": refusal.Message}, nil
			}
			return http.StatusCreated, RegisteredClient{id, in.Body, grantTypes, "none"}, err
		})
	rest.Bare[sessions.Grant](g, rest.On("POST "+exchangePath, "getOAuthToken", "Get an app's tokens, for a code or a refresh token; there is no envelope").Limit(limits.Polls).Takes(echo.MIMEApplicationForm),
		func(ctx context.Context, _ *rest.None) (int, any, error) {
			_, _, form, err := rest.CallOf(ctx).JSONOrForm(maxFormBytes)
			var grant sessions.Grant
			var refusal *devices.Refusal
			switch grantType := form.Get("grant_type"); {
			case err != nil || grantType == "":
				refusal, err = &devices.Refusal{Error: "invalid_request"}, nil
			case grantType == "authorization_code":
				grant, refusal, err = service.Exchange(ctx, form.Get("code"), form.Get("client_id"), form.Get("code_verifier"))
			case grantType != "refresh_token":
				refusal = &devices.Refusal{Error: "unsupported_grant_type"}
			default:
				if grant, err = signIns.Refresh(ctx, form.Get("refresh_token")); contracts.InvalidToken.Matches(err) {
					refusal, err = &devices.Refusal{Error: "invalid_grant"}, nil
				}
			}
			if refusal != nil {
				return http.StatusBadRequest, refusal, err
			}
			return http.StatusOK, grant, err
		})
}
