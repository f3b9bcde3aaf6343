package schema

import (
	"cmp"
	"context"
	"sync"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Catalog answers what a site's schema is, from memory while its version stands. It checks no permission.
type Catalog struct {
	Registry Registry
	Settings Settings
	Plugins  Plugins
	bySite   sync.Map
}

// Plugins finds those that a site has enabled.
type Plugins interface {
	Enabled(ctx context.Context, siteID string) (*contracts.Plugins, error)
}

type snapshot struct {
	version string
	contracts.Schema
}

// Schema returns a site's schema. A site that comes with its schema version costs no query.
func (c *Catalog) Schema(ctx context.Context, site contracts.SiteRef) (contracts.Schema, error) {
	current, err := c.snapshot(ctx, site)
	return current.Schema, err
}

// All returns a site's collections in display order.
func (c *Catalog) All(ctx context.Context, siteID string) ([]contracts.Collection, error) {
	schema, err := c.Schema(ctx, contracts.SiteRef{ID: siteID})
	return schema.Collections, err
}

// Collection finds a collection, or answers COLLECTION_NOT_FOUND.
func (c *Catalog) Collection(ctx context.Context, site contracts.SiteRef, slug string) (contracts.Collection, error) {
	schema, err := c.Schema(ctx, site)
	collection, missing := schema.Collection(slug)
	return collection, cmp.Or(err, missing)
}

// CollectionByID is Collection for a reference that must outlast a name.
func (c *Catalog) CollectionByID(ctx context.Context, siteID, id string) (contracts.Collection, error) {
	schema, err := c.Schema(ctx, contracts.SiteRef{ID: siteID})
	collection, found := schema.CollectionByID(id)
	if !found {
		err = cmp.Or[error](err, contracts.CollectionNotFound.Errorf("This collection no longer exists."))
	}
	return collection, err
}

// Read runs a read outside any transaction. If it failed, or missed a collection,
// and the schema has changed meanwhile, it runs again on the new one.
func (c *Catalog) Read(ctx context.Context, site contracts.SiteRef, read func(contracts.Schema) error) error {
	current, err := c.snapshot(ctx, site)
	for err == nil {
		err = read(current.Schema)
		if _, refused := contracts.AsRefusal(err); err == nil || refused && !contracts.CollectionNotFound.Matches(err) {
			break
		}
		latest, failure := c.snapshot(ctx, contracts.SiteRef{ID: site.ID})
		if failure != nil || latest.version != current.version {
			current, err = latest, failure
		}
	}
	return err
}

// FollowSettings subscribes in the transaction: a site's locales are kept with its schema.
func (c *Catalog) FollowSettings(ctx context.Context, change contracts.Change) error {
	if change.Action != contracts.SettingsUpdated {
		return nil
	}
	return c.Registry.Touch(ctx, change.By.SiteID)
}

// Forget frees the memory of a deleted site.
func (c *Catalog) Forget(_ context.Context, change contracts.Change) {
	if change.Action == contracts.SiteDeleted {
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
	if current.Schema, err = c.load(ctx, site.ID); err == nil {
		c.bySite.Store(site.ID, current)
	}
	return current, err
}
