package middleware

import (
	"log/slog"
	"regexp"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// A proxy's own id is kept, so that its log and ours can be joined.
var requestIDPattern = regexp.MustCompile(`^[\w.:=-]{1,128}$`)

// Observe gives a request its id, answers its errors and panics, and logs it.
func Observe(logger *slog.Logger) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			started, request := time.Now(), c.Request()
			call := &rest.Call{
				ID: request.Header.Get(echo.HeaderXRequestID), Header: c.Response().Header(), Connection: request.Context(),
				Client: contracts.Client{Address: c.RealIP(), UserAgent: request.UserAgent()},
			}
			if !requestIDPattern.MatchString(call.ID) {
				call.ID = contracts.NewID()
			}
			ctx := rest.WithCall(request.Context(), call)
			c.SetRequest(request.WithContext(ctx))
			c.Response().Header().Set(echo.HeaderXRequestID, call.ID)
			// The query is left out of the log: it can hold a secret.
			method, path := request.Method, request.URL.Path

			if err := recovering(next, c); err != nil {
				c.Error(err)
			}

			level := slog.LevelInfo
			if call.Cause != nil && ctx.Err() == nil {
				level = slog.LevelError
			}
			if logger.Enabled(ctx, level) {
				logger.LogAttrs(ctx, level, "request", append(describe(call),
					slog.String("method", method), slog.String("path", path), slog.Int("status", c.Response().Status),
					slog.Float64("ms", float64(time.Since(started).Microseconds())/1000))...)
			}
			return nil
		}
	}
}

func describe(call *rest.Call) []slog.Attr {
	attrs := []slog.Attr{slog.String("id", call.ID), slog.String("from", call.Client.Address)}
	if call.Actor != nil {
		attrs = append(attrs, slog.String("site", call.Actor.SiteID), slog.String("account", call.Actor.AccountID))
	} else if call.Site.ID != "" {
		attrs = append(attrs, slog.String("site", call.Site.ID))
	}
	if call.Cause != nil {
		attrs = append(attrs, slog.String("error", call.Cause.Error()))
	}
	return attrs
}
