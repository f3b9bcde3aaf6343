package app_test

import "github.com/pilcrow-cms/pilcrow/shared/contracts"

// peopleRoutes is the part of routeTable about members, signing in and mail.
func peopleRoutes() map[string]access {
	admin := func(body string) access {
		return access{least: contracts.Admin, scope: contracts.ScopeAdmin, body: body}
	}
	own := func(body, answers string) access {
		return access{least: contracts.Subscriber, scope: contracts.ScopeAdmin, ownAccount: true, body: body, answers: answers}
	}
	const address, ceremony = `{"email":"somebody@example.com"}`, `{"challenge":"x","credential":{}}`
	return map[string]access{
		"GET /api/users":                       admin(""),
		"GET /api/users/{user}":                admin(""),
		"PUT /api/users/{user}":                admin(`{"role":20}`),
		"DELETE /api/users/{user}":             admin(""),
		"POST /api/users/{user}/disable":       admin(""),
		"POST /api/users/{user}/enable":        admin(""),
		"POST /api/auth/invite":                admin(address),
		"GET /api/invitations":                 admin(""),
		"DELETE /api/invitations/{invitation}": admin(""),
		"GET /api/allowed-domains":             admin(""),
		"POST /api/allowed-domains":            admin(`{"domain":"fresh.example"}`),
		"PUT /api/allowed-domains/{domain}":    admin(`{"enabled":false}`),
		"DELETE /api/allowed-domains/{domain}": admin(""),
		"GET /api/email/log":                   admin(""),
		"GET /api/email/preview":               admin(""),
		"POST /api/email/test":                 admin(address),

		"PUT /api/auth/me":                    own(`{"name":"New"}`, ""),
		"GET /api/auth/sites":                 own("", ""),
		"POST /api/auth/switch-site":          own(`{"site":"default"}`, ""),
		"POST /api/auth/logout":               own("", ""),
		"GET /api/auth/sessions":              own("", ""),
		"DELETE /api/auth/sessions":           own("", ""),
		"DELETE /api/auth/sessions/{session}": own("", "NOT_FOUND"),
		"GET /api/auth/security":              own("", ""),
		"POST /api/auth/password":             own(`{"password":"long enough"}`, ""),
		"POST /api/auth/totp":                 own("", ""),
		"POST /api/auth/totp/confirm":         own(`{"code":"1"}`, "CONFLICT"),
		"POST /api/auth/totp/recovery-codes":  own("", "CONFLICT"),
		"DELETE /api/auth/totp":               own("", ""),
		"GET /api/auth/passkeys":              own("", ""),
		"POST /api/auth/passkeys/options":     own("", "NOT_CONFIGURED"),
		"POST /api/auth/passkeys":             own(ceremony, "NOT_CONFIGURED"),
		"DELETE /api/auth/passkeys/{passkey}": own("", "NOT_FOUND"),

		"GET /api/oauth/device/authorize":  {least: contracts.Subscriber, scope: contracts.ScopeAdmin, query: "user_code=x", answers: "NOT_FOUND"},
		"POST /api/oauth/device/authorize": {least: contracts.Subscriber, scope: contracts.ScopeAdmin, body: `{"user_code":"x"}`, answers: "NOT_FOUND"},

		"GET /api/auth/signup":                 {},
		"GET /api/auth/setup":                  {},
		"POST /api/auth/login":                 {body: `{"email":"a@example.com","password":"x"}`, answers: "INVALID_CREDENTIALS"},
		"POST /api/auth/magic-link/send":       {body: address},
		"POST /api/auth/password-reset/send":   {body: address},
		"POST /api/auth/signup/send":           {body: address},
		"POST /api/auth/link":                  {body: `{"token":"x"}`, answers: "INVALID_LINK"},
		"POST /api/auth/link/inspect":          {body: `{"token":"x"}`, answers: "INVALID_LINK"},
		"POST /api/auth/second-factor":         {body: `{"challenge":"x","code":"1"}`, answers: "INVALID_LINK"},
		"POST /api/auth/passkey-login/options": {answers: "NOT_CONFIGURED"},
		"POST /api/auth/passkey-login":         {body: ceremony, answers: "NOT_CONFIGURED"},
		"POST /api/oauth/device/code":          {},
		"POST /api/oauth/token/refresh":        {body: `{"refresh_token":"x"}`, answers: "INVALID_TOKEN"},
		"POST /api/oauth/token/revoke":         {body: `{"token":"x"}`},

		// Outside the envelope.
		"POST /api/oauth/device/token": {body: `{"device_code":"x","grant_type":"x"}`, status: 400},
		"GET /.well-known/auth":        {status: 200},
		"GET /auth/sign-in":            {status: 200},
		"POST /auth/sign-in":           {status: 400},
		"POST /auth/send-link":         {status: 400},
		"POST /auth/second-factor":     {status: 400},
		"GET /auth/link":               {status: 400},
		"POST /auth/link":              {status: 400},
		"GET /api/auth/oidc/start":     {query: "moved", status: 400},
		"GET /api/auth/oidc/callback":  {status: 400},
		// These send a stranger to sign in.
		"GET /auth":              {status: 303},
		"POST /auth/switch-site": {status: 303},
		"POST /auth/sign-out":    {status: 303},
		"GET /auth/device":       {status: 303},
		"POST /auth/device":      {status: 303},
	}
}
