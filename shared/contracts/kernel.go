package contracts

import (
	"context"
	"errors"
	"slices"
	"time"
)

// Transactor runs fn in a transaction that travels in its context. Writes to one
// site take turns, so what fn reads of that site stays true until it returns.
// A call inside another joins it.
type Transactor interface {
	InSite(ctx context.Context, siteID string, fn func(context.Context) error) error
	// InSiteAtLength is InSite for hundreds of changes, which it speeds up with memory.
	InSiteAtLength(ctx context.Context, siteID string, fn func(context.Context) error) error
	// InInstance is for sites and accounts, which belong to no site.
	InInstance(ctx context.Context, fn func(context.Context) error) error
	// Try undoes only fn's own work if it fails, so that the transaction in ctx can go on.
	Try(ctx context.Context, fn func(context.Context) error) error
	// Within reports whether ctx has a transaction.
	Within(ctx context.Context) bool
}

// Policy decides what an actor may do.
type Policy interface {
	// Require refuses unless both the token's scopes and the role allow permission.
	Require(who Actor, permission Permission) error
	// Grants asks of the role alone.
	Grants(who Actor, permission Permission) bool
	// Granted lists all that Grants allows.
	Granted(who Actor) []Permission
}

// Standing looks again at somebody who was recognised before a transaction began.
type Standing interface {
	// Confirm refuses an actor whose session, token or role has been taken away since.
	Confirm(ctx context.Context, who Actor) error
}

// Kernel is what every service is built on.
type Kernel struct {
	Transactor
	Policy
	Events
	Clock
	Standing Standing
}

// Write checks a permission, then runs fn in a transaction of the actor's site.
func (k Kernel) Write(ctx context.Context, who Actor, permission Permission, fn func(context.Context) error) error {
	if err := k.Require(who, permission); err != nil {
		return err
	}
	return k.InSite(ctx, who.SiteID, k.confirming(who, permission, fn))
}

// WriteInstance is Write for what belongs to no site.
func (k Kernel) WriteInstance(ctx context.Context, who Actor, permission Permission, fn func(context.Context) error) error {
	if err := k.Require(who, permission); err != nil {
		return err
	}
	return k.InInstance(ctx, k.confirming(who, permission, fn))
}

// confirming keeps somebody who is being shut out from handing out access in that same instant.
func (k Kernel) confirming(who Actor, permission Permission, fn func(context.Context) error) func(context.Context) error {
	if who.visiting || !slices.Contains([]Permission{AccountManage, DevicesApprove, MembersManage, TokensManage, InstanceManage}, permission) {
		return fn
	}
	return func(ctx context.Context) error {
		if err := k.Standing.Confirm(ctx, who); err != nil {
			return err
		}
		return fn(ctx)
	}
}

// LookupTimeout is for finding a request's site and credentials, which comes before its route has set a deadline.
const LookupTimeout = 10 * time.Second

// ErrRehearsed is returned within a transaction, or a Try, to have its work undone on purpose.
var ErrRehearsed = errors.New("undone on purpose")

// UnlessRehearsed is err, or nil for that one.
func UnlessRehearsed(err error) error {
	if errors.Is(err, ErrRehearsed) {
		return nil
	}
	return err
}
