// Package middleware is what every request passes through on its way to a route.
package middleware

import (
	"errors"
	"fmt"
	"net/http"
	"runtime/debug"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// WriteError answers an error in the envelope, those of echo's router included.
func WriteError(err error, c echo.Context) {
	request := c.Request()
	switch {
	case errors.Is(err, echo.ErrNotFound):
		err = contracts.NotFound.Errorf("There is no such route. /docs lists them.")
	case errors.Is(err, echo.ErrMethodNotAllowed):
		err = contracts.MethodNotAllowed.Errorf("This route does not take %s.", contracts.Excerpt(request.Method))
	}
	failure := rest.CallOf(request.Context()).Fail(err)
	if c.Response().Committed {
		return
	}
	if failure.GetStatus() == http.StatusUnauthorized {
		c.Response().Header().Set(echo.HeaderWWWAuthenticate, "Bearer")
	}
	_ = c.JSON(failure.GetStatus(), failure) // the client has gone
}

// recovering turns a panic into an error, so that it costs one request only.
func recovering(next echo.HandlerFunc, c echo.Context) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = fmt.Errorf("panic: %v\n%s", value, debug.Stack())
		}
	}()
	return next(c)
}
