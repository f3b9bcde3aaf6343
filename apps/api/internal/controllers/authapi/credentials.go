package authapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/auth"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type passkeyPath struct {
	ID string `path:"passkey"`
}

// AppCode is what an authenticator app shows.
type AppCode struct {
	Code string `json:"code"`
}

func (c Controller) registerCredentials(g rest.Group) {
	rest.Own(g, rest.On("GET /api/auth/security", "getSecurity", "See which credentials you have"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (auth.Security, error) {
			return c.Auth.Security(ctx, who)
		})
	rest.Own(g, rest.On("POST /api/auth/password", "changePassword", "Set your password, and end your other sessions").Limit(limits.SignIns),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[auth.PasswordChange]) (rest.Done, error) {
			return rest.Finished(c.Auth.ChangePassword(ctx, who, in.Body))
		})

	rest.Own(g, rest.On("POST /api/auth/totp", "beginTOTP", "Get a secret for an authenticator app"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (auth.TOTPEnrolment, error) {
			return c.Auth.BeginTOTP(ctx, who)
		})
	rest.Own(g, rest.On("POST /api/auth/totp/confirm", "confirmTOTP", "Turn the second factor on, with a code from the app").Limit(limits.SignIns),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[AppCode]) (auth.RecoveryCodes, error) {
			return c.Auth.ConfirmTOTP(ctx, who, in.Body.Code)
		})
	rest.Own(g, rest.On("POST /api/auth/totp/recovery-codes", "renewRecoveryCodes", "Replace your recovery codes"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (auth.RecoveryCodes, error) {
			return c.Auth.RenewRecoveryCodes(ctx, who)
		})
	rest.Own(g, rest.On("DELETE /api/auth/totp", "disableTOTP", "Turn the second factor off"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.Done, error) {
			return rest.Finished(c.Auth.DisableTOTP(ctx, who))
		})

	rest.Own(g, rest.On("GET /api/auth/passkeys", "listPasskeys", "List your passkeys"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.All[contracts.Passkey], error) {
			return rest.Items(c.Auth.ListPasskeys(ctx, who))
		})
	rest.Own(g, rest.On("POST /api/auth/passkeys/options", "beginPasskey", "Begin to add a passkey").Limit(limits.SignIns),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (auth.PasskeyOptions, error) {
			return c.Auth.BeginPasskey(ctx, who)
		})
	rest.Own(g, rest.On("POST /api/auth/passkeys", "addPasskey", "Add the passkey that your browser made").Creates(),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[auth.PasskeyAnswer]) (rest.One[contracts.Passkey], error) {
			return rest.Item(c.Auth.AddPasskey(ctx, who, in.Body))
		})
	rest.Own(g, rest.On("DELETE /api/auth/passkeys/{passkey}", "removePasskey", "Remove a passkey"),
		func(ctx context.Context, who contracts.Actor, in *passkeyPath) (rest.Done, error) {
			return rest.Finished(c.Auth.RemovePasskey(ctx, who, in.ID))
		})
}
