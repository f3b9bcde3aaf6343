package deviceapi

import (
	"context"
	"net/http"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
)

// Discovery tells a CLI how to sign in.
type Discovery struct {
	Instance struct {
		Name string `json:"name"`
	} `json:"instance"`
	Auth struct {
		Mode    string `json:"mode"`
		Methods struct {
			DeviceFlow DeviceFlow `json:"device_flow"`
			APITokens  bool       `json:"api_tokens"`
		} `json:"methods"`
	} `json:"auth"`
}

// DeviceFlow holds paths, which a client takes against the address it was given.
type DeviceFlow struct {
	ClientID      string `json:"client_id"`
	CodeEndpoint  string `json:"device_authorization_endpoint"`
	TokenEndpoint string `json:"token_endpoint"`
}

func registerDiscovery(g rest.Group) {
	var discovery Discovery
	discovery.Instance.Name, discovery.Auth.Mode, discovery.Auth.Methods.APITokens = "Pilcrow", "passkey", true
	discovery.Auth.Methods.DeviceFlow = DeviceFlow{"emdash-cli", "/_emdash" + codePath, "/_emdash" + tokenPath}
	rest.Bare[Discovery](g, rest.On("GET /.well-known/auth", "discoverAuth", "Learn how a CLI signs in; there is no envelope"),
		func(context.Context, *rest.None) (int, any, error) { return http.StatusOK, discovery, nil })
}
