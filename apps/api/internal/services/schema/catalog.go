package schema

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Catalog answers what a site's schema is, from memory while its version stands.
// It checks no permission. What it returns is shared: copy before changing it.
type Catalog struct {
	Registry Registry
	bySite   sync.Map
}

type snapshot struct {
	version     string
	collections []contracts.Collection
}

// All returns a site's collections in display order.
func (c *Catalog) All(ctx context.Context, siteID string) ([]contracts.Collection, error) {
	current, err := c.snapshot(ctx, contracts.SiteRef{ID: siteID})
	return current.collections, err
}

// Collection finds a collection, or answers COLLECTION_NOT_FOUND. A site that
// comes with its schema version costs no query.
func (c *Catalog) Collection(ctx context.Context, site contracts.SiteRef, slug string) (contracts.Collection, error) {
	current, err := c.snapshot(ctx, site)
	if err != nil {
		return contracts.Collection{}, err
	}
	return current.find(slug)
}

// CollectionByID is Collection for a reference that must outlast a name.
func (c *Catalog) CollectionByID(ctx context.Context, siteID, id string) (contracts.Collection, error) {
	collections, err := c.All(ctx, siteID)
	if at := slices.IndexFunc(collections, func(c contracts.Collection) bool { return c.ID == id }); at >= 0 {
		return collections[at], nil
	}
	return contracts.Collection{}, cmp.Or[error](err, contracts.CollectionNotFound.Errorf("This collection no longer exists."))
}

// Read runs a read on a collection outside any transaction. If the schema changed
// under it, so that it failed, it runs again on the new one.
func (c *Catalog) Read(ctx context.Context, site contracts.SiteRef, slug string, read func(contracts.Collection) error) error {
	current, err := c.snapshot(ctx, site)
	for err == nil {
		var collection contracts.Collection
		if collection, err = current.find(slug); err == nil {
			err = read(collection)
		}
		if _, refused := contracts.AsRefusal(err); err == nil || refused {
			break
		}
		latest, failure := c.snapshot(ctx, contracts.SiteRef{ID: site.ID})
		if failure != nil || latest.version != current.version {
			current, err = latest, failure
		}
	}
	return err
}

// Forget frees the memory of a deleted site.
func (c *Catalog) Forget(_ context.Context, event contracts.Event) {
	if change := event.Summary(); change.Action == contracts.SiteDeleted {
		c.bySite.Delete(change.TargetID)
	}
}

func (c *Catalog) snapshot(ctx context.Context, site contracts.SiteRef) (current snapshot, err error) {
	if current.version = site.SchemaVersion; current.version == "" {
		if current.version, err = c.Registry.Version(ctx, site.ID); err != nil {
			return current, err
		}
	}
	if cached, ok := c.bySite.Load(site.ID); ok && cached.(snapshot).version == current.version {
		return cached.(snapshot), nil
	}
	if current.collections, err = c.Registry.Load(ctx, site.ID); err != nil {
		return current, err
	}
	sortForDisplay(current.collections)
	c.bySite.Store(site.ID, current)
	return current, nil
}

func (s snapshot) find(slug string) (contracts.Collection, error) {
	for i := range s.collections {
		if s.collections[i].Slug == slug {
			return s.collections[i], nil
		}
	}
	return contracts.Collection{}, contracts.ErrNoCollection(slug)
}

// sortForDisplay puts collections that have a sortOrder first, and the rest by slug.
func sortForDisplay(collections []contracts.Collection) {
	place := func(c contracts.Collection) int {
		place := math.MaxInt
		contracts.Assign(&place, c.SortOrder)
		return place
	}
	slices.SortFunc(collections, func(a, b contracts.Collection) int {
		return cmp.Or(cmp.Compare(place(a), place(b)), cmp.Compare(a.Slug, b.Slug))
	})
	for _, c := range collections {
		slices.SortStableFunc(c.Fields, func(a, b contracts.Field) int { return cmp.Compare(a.SortOrder, b.SortOrder) })
	}
}
