package reading

import (
	"context"
	"sync"

	"github.com/pilcrow-cms/pilcrow/packages/tagcache"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Curtain keeps this process's readers from seeing half of a release. A transaction alone would not: a reply
// takes several queries, and the cache learns of each entry a moment after the commit.
type Curtain struct {
	Ledger *tagcache.Ledger
	// bySite has a *Scene for each site that has had a release.
	bySite sync.Map
}

// Scene is a site's time between two lowerings of the curtain.
type Scene struct{ begun chan struct{} }

// Lower ends the site's scene and empties its cache. Readers wait until raise is called.
func (c *Curtain) Lower(siteID string) (raise func()) {
	next := &Scene{begun: make(chan struct{})}
	c.bySite.Store(siteID, next)
	c.Ledger.Drop(contracts.SiteTag.Of(siteID))
	return func() { close(next.begun) }
}

// Current returns the site's scene, begun or not. A reply is whole if that is the same after it as the one awaited before it.
func (c *Curtain) Current(siteID string) *Scene {
	found, _ := c.bySite.Load(siteID)
	scene, _ := found.(*Scene)
	return scene
}

// Await returns the site's scene once it has begun.
func (c *Curtain) Await(ctx context.Context, siteID string) (*Scene, error) {
	scene := c.Current(siteID)
	if scene == nil {
		return scene, nil
	}
	select {
	case <-scene.begun:
		return scene, nil
	case <-ctx.Done():
		return scene, ctx.Err()
	}
}
