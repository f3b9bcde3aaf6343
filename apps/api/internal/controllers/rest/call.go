package rest

import (
	"context"
	"errors"
	"net/http"
	"strconv"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/packages/fairshare"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Call is what is learnt about a request as it passes through the middleware.
type Call struct {
	ID     string
	Client contracts.Client
	// Connection ends when the client hangs up.
	Connection context.Context
	// Header is the reply's.
	Header http.Header
	// Actor is set once credentials have been accepted.
	Actor *contracts.Actor
	// BadToken waits until the request has been counted against its rate limit. In delivery it waits until it explains a refusal.
	BadToken error
	// Site is set on routes that need no sign-in.
	Site contracts.SiteRef
	// Cause is the internal error behind a 500 or a 503.
	Cause error

	// Code is that of the failure that was answered, if any.
	Code string
	// Cache is what the response cache did: hit, miss or bypass.
	Cache string

	echo  echo.Context
	place fairshare.Place
}

type callKey struct{}

// WithCall starts a request's Call.
func WithCall(ctx context.Context, call *Call) context.Context {
	return context.WithValue(ctx, callKey{}, call)
}

// CallOf returns the request's Call.
func CallOf(ctx context.Context) *Call { return ctx.Value(callKey{}).(*Call) }

// CallIn is CallOf for a context that may be no route's.
func CallIn(ctx context.Context) (*Call, bool) {
	call, found := ctx.Value(callKey{}).(*Call)
	return call, found && call.echo != nil
}

// SiteID is that of the site which the request is for, as far as that is known.
func (c *Call) SiteID() string {
	if c.Actor != nil {
		return c.Actor.SiteID
	}
	return c.Site.ID
}

// Request is the one that has reached a route.
func (c *Call) Request() *http.Request { return c.echo.Request() }

type headKey struct{}

// AsHead marks a GET that stands in for a HEAD.
func AsHead(ctx context.Context) context.Context { return context.WithValue(ctx, headKey{}, true) }

// IsHead reports whether the reply's body will be thrown away.
func IsHead(ctx context.Context) bool { return ctx.Value(headKey{}) != nil }

// Fail turns err into a reply, and keeps an internal one for the log.
func (c *Call) Fail(err error) *Failure {
	if c.BadToken != nil && contracts.CollectionNotFound.Matches(err) {
		err = c.BadToken
		c.Header.Set(echo.HeaderWWWAuthenticate, "Bearer")
	}
	// Drivers have words of their own for being cut off.
	if c.echo != nil && errors.Is(c.Request().Context().Err(), context.DeadlineExceeded) {
		err = errors.Join(err, context.DeadlineExceeded)
	}
	failure := FailureOf(err)
	if failure.status >= http.StatusInternalServerError && errors.Is(c.Connection.Err(), context.Canceled) {
		failure = clientGone(err)
	}
	c.Cause, c.Code = failure.cause, failure.Problem.Code
	if left, limited := failure.Problem.Details.(limits.Allowance); limited {
		c.showAllowance(left)
		c.Header.Set(echo.HeaderRetryAfter, strconv.Itoa(left.RetryAfter))
	}
	if wait, told := failure.Problem.Details.(limits.Wait); told {
		c.Header.Set(echo.HeaderRetryAfter, strconv.Itoa(wait.RetryAfter))
	} else if failure.status == http.StatusServiceUnavailable {
		c.Header.Set(echo.HeaderRetryAfter, "5")
	}
	return failure
}
