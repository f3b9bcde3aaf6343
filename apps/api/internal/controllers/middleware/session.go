package middleware

import (
	"context"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sessions"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/tokens"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Session finds who is asking, on management paths. Delivery looks at no cookie.
// A token wins over a cookie, and a cookie that is no longer good is as none.
func Session(apiTokens *tokens.Service, signIns *sessions.Service, cookie rest.Cookie) echo.MiddlewareFunc {
	byToken := func(ctx context.Context, secret string) (contracts.Actor, error) {
		if strings.HasPrefix(secret, sessions.AccessPrefix) {
			return signIns.AuthenticateAccess(ctx, secret)
		}
		return apiTokens.Authenticate(ctx, secret)
	}
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			request := c.Request()
			ctx, path := request.Context(), request.URL.Path
			if !isAPI(path) && !isSignInPage(path) || isDelivery(path) {
				return next(c)
			}
			ctx, cancel := context.WithTimeout(ctx, contracts.LookupTimeout)
			defer cancel()
			call := rest.CallOf(ctx)
			if secret, given := rest.BearerToken(request); given {
				actor, err := byToken(ctx, secret)
				if call.BadToken = err; err == nil {
					call.Actor = &actor
				}
			} else if secret := cookie.Read(request); secret != "" {
				actor, good, err := signIns.Authenticate(ctx, secret)
				if call.BadToken = err; good {
					call.Actor = &actor
				}
			}
			return next(c)
		}
	}
}

// RateLimit counts every request. Some routes have a stricter limit of their own too.
func RateLimit(limiter rest.Limiter) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			call, rate := rest.CallOf(c.Request().Context()), limits.Requests
			if isHealthCheck(c.Request().URL.Path) {
				rate = limits.HealthChecks
			}
			if err := call.Count(limiter, rate); err != nil {
				return err
			}
			if call.BadToken != nil {
				return call.BadToken
			}
			return next(c)
		}
	}
}
