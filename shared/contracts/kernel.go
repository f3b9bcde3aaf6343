package contracts

import "context"

// Transactor runs fn in a transaction that travels in its context. Writes to one
// site take turns, so what fn reads of that site stays true until it returns.
// A call inside another joins it.
type Transactor interface {
	InSite(ctx context.Context, siteID string, fn func(context.Context) error) error
	// InInstance is for sites and accounts, which belong to no site.
	InInstance(ctx context.Context, fn func(context.Context) error) error
}

// Policy decides what an actor may do.
type Policy interface {
	// Require refuses unless both the token's scopes and the role allow permission.
	Require(who Actor, permission Permission) error
	// Grants asks of the role alone.
	Grants(who Actor, permission Permission) bool
}

// Kernel is what every service is built on.
type Kernel struct {
	Transactor
	Policy
	Events
	Clock
}

// Write checks a permission, then runs fn in a transaction of the actor's site.
func (k Kernel) Write(ctx context.Context, who Actor, permission Permission, fn func(context.Context) error) error {
	if err := k.Require(who, permission); err != nil {
		return err
	}
	return k.InSite(ctx, who.SiteID, fn)
}

// WriteInstance is Write for what belongs to no site.
func (k Kernel) WriteInstance(ctx context.Context, who Actor, permission Permission, fn func(context.Context) error) error {
	if err := k.Require(who, permission); err != nil {
		return err
	}
	return k.InInstance(ctx, fn)
}
