// Package deviceapi serves the sign-in of programs, as EmDash's CLI and MCP clients expect it.
package deviceapi

import (
	"context"
	"net/http"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/devices"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sessions"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	codePath  = "/api/oauth/device/code"
	tokenPath = "/api/oauth/device/token"
)

// CodeRequest begins a device's sign-in.
type CodeRequest struct {
	Scope string `json:"scope,omitempty" doc:"Separated by spaces; content:read unless given."`
}

// Decision is a person's answer to a device.
type Decision struct {
	UserCode string `json:"user_code"`
	Action   string `json:"action,omitempty" enum:"approve,deny" doc:"approve, unless given."`
}

// Decided confirms a Decision.
type Decided struct {
	Authorized bool `json:"authorized"`
}

// Poll asks for a device's tokens.
type Poll struct {
	DeviceCode string `json:"device_code"`
	GrantType  string `json:"grant_type" doc:"urn:ietf:params:oauth:grant-type:device_code"`
}

// Renewal asks for a new access token.
type Renewal struct {
	RefreshToken string `json:"refresh_token"`
}

// DeviceToken is either of a device's tokens.
type DeviceToken struct {
	Token string `json:"token"`
}

// SignedOut confirms that a device's tokens no longer work.
type SignedOut struct {
	Revoked bool `json:"revoked"`
}

type waitingInput struct {
	UserCode string `query:"user_code" required:"true"`
}

// Register adds the routes.
func Register(api *rest.API, service *devices.Service, signIns *sessions.Service) {
	g := api.Group("Devices", "OAuth's device flow (RFC 8628), with JSON bodies, and its code flow, for MCP clients.")
	registerDiscovery(g)
	registerClients(g, service, signIns)

	rest.Open(g, rest.On("POST "+codePath, "beginDeviceLogin", "Get a code for a person to approve").Limit(limits.SignIns),
		func(ctx context.Context, in *rest.Body[*CodeRequest]) (devices.DeviceCode, error) {
			return service.Begin(ctx, rest.CallOf(ctx).Client, rest.OrZero(in.Body).Scope)
		})
	rest.Staff(g, rest.On("GET /api/oauth/device/authorize", "getWaitingDevice", "See what the device with a code asks for").Limit(limits.SignIns),
		func(ctx context.Context, who contracts.Actor, in *waitingInput) (devices.WaitingDevice, error) {
			return service.Waiting(ctx, who, in.UserCode)
		})
	rest.Staff(g, rest.On("POST /api/oauth/device/authorize", "authorizeDevice", "Let a device act as you in this site").Limit(limits.SignIns),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[Decision]) (Decided, error) {
			approve := in.Body.Action != "deny"
			return Decided{approve}, service.Decide(ctx, who, in.Body.UserCode, approve)
		})
	rest.Bare[rest.Envelope[sessions.Grant]](g, rest.On("POST "+tokenPath, "pollDevice", "Get an approved device's tokens; until then, a bare OAuth error").Limit(limits.Polls),
		func(ctx context.Context, in *rest.Body[Poll]) (int, any, error) {
			grant, refusal, err := service.Poll(ctx, in.Body.GrantType, in.Body.DeviceCode)
			if refusal != nil {
				return http.StatusBadRequest, refusal, err
			}
			return http.StatusOK, rest.Envelope[sessions.Grant]{Success: true, Data: grant}, err
		})
	rest.Open(g, rest.On("POST /api/oauth/token/refresh", "refreshDevice", "Get a new access token").Limit(limits.Polls),
		func(ctx context.Context, in *rest.Body[Renewal]) (sessions.Grant, error) {
			return signIns.Refresh(ctx, in.Body.RefreshToken)
		})
	rest.Open(g, rest.On("POST /api/oauth/token/revoke", "revokeDevice", "Sign a device out").Limit(limits.Polls),
		func(ctx context.Context, in *rest.Body[DeviceToken]) (SignedOut, error) {
			return SignedOut{true}, signIns.RevokeToken(ctx, in.Body.Token)
		})
}
