// Package reading follows one delivery request: which site it is for, and what its reply shows.
// Services report that through the context, and outside delivery their reports go nowhere.
package reading

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/packages/tagcache"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Sharing is how widely a reply may be kept.
type Sharing int

// From the widest.
const (
	// Shared replies are the same for everybody until one of their tags is outdated.
	Shared Sharing = iota
	// Unkept replies are public, but this process makes each anew.
	Unkept
	// Personal replies are kept by nobody.
	Personal
	// Guarded replies are Personal, and do not tell how long they took either.
	Guarded
)

// Reading is one request's.
type Reading struct {
	Site contracts.SiteRef
	// Since was taken before anything was read for the request, its site included.
	Since   tagcache.Stamp
	Sharing Sharing
	tags    []string
	memory  *tagcache.Cache[any]
}

type key struct{}

// In returns a context whose reports go to r.
func (r *Reading) In(ctx context.Context) context.Context { return context.WithValue(ctx, key{}, r) }

// Tags returns all that the reply shows.
func (r *Reading) Tags() []string {
	return contracts.Distinct(append(r.tags, contracts.SiteTag.Of(r.Site.ID)))
}

func of(ctx context.Context) *Reading {
	r, _ := ctx.Value(key{}).(*Reading)
	return r
}

// Shows reports what a reply depends on.
func Shows(ctx context.Context, tags ...string) {
	if r := of(ctx); r != nil {
		r.tags = append(r.tags, tags...)
	}
}

// Narrow reports that a reply may be kept no more widely than this.
func Narrow(ctx context.Context, sharing Sharing) {
	if r := of(ctx); r != nil {
		r.Sharing = max(r.Sharing, sharing)
	}
}
