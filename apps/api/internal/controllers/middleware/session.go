package middleware

import (
	"context"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Tokens recognises the holder of a token.
type Tokens interface {
	Authenticate(ctx context.Context, secret string) (contracts.Actor, error)
}

// Session finds who is asking, on management paths. Delivery is the same for everybody.
func Session(tokens Tokens) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			request := c.Request()
			scheme, secret, _ := strings.Cut(request.Header.Get(echo.HeaderAuthorization), " ")
			if !isAPI(request.URL.Path) || isDelivery(request.URL.Path) || !strings.EqualFold(scheme, "Bearer") {
				return next(c)
			}
			actor, err := tokens.Authenticate(request.Context(), strings.TrimSpace(secret))
			if err != nil {
				return err
			}
			rest.CallOf(request.Context()).Actor = &actor
			return next(c)
		}
	}
}
