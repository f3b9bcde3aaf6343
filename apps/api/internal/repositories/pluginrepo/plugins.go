// Package pluginrepo stores plugins: the instance's bundles, and each site's choice, records and tasks.
package pluginrepo

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Bundles holds the instance's JavaScript plugins.
type Bundles struct{ *db.DB }

func (r Bundles) table() db.Table[contracts.Bundle] {
	return db.Table[contracts.Bundle]{DB: r.DB, Name: "_pilcrow_plugin_bundles"}
}

// All returns them, newest first.
func (r Bundles) All(ctx context.Context) ([]contracts.Bundle, error) {
	return r.table().All(ctx, "id DESC", "TRUE")
}

// Get finds one.
func (r Bundles) Get(ctx context.Context, id string) (contracts.Bundle, bool, error) {
	return r.table().One(ctx, "id = ?", id)
}

// Save adds or changes one.
func (r Bundles) Save(ctx context.Context, bundle contracts.Bundle) error {
	return r.table().Save(ctx, "id", bundle)
}

// Delete removes one, with its code.
func (r Bundles) Delete(ctx context.Context, id string) error {
	_, err := r.table().Delete(ctx, "id = ?", id)
	return err
}

// SaveCode gives a bundle its code.
func (r Bundles) SaveCode(ctx context.Context, id, code string) error {
	_, err := r.Conn(ctx).ExecContext(ctx, "INSERT INTO _pilcrow_plugin_code (bundle_id, code) VALUES (?, ?)", id, code)
	return err
}

// DropCode takes it away.
func (r Bundles) DropCode(ctx context.Context, id string) error {
	_, err := r.Conn(ctx).ExecContext(ctx, "DELETE FROM _pilcrow_plugin_code WHERE bundle_id = ?", id)
	return err
}

// Code returns it.
func (r Bundles) Code(ctx context.Context, id string) (code string, err error) {
	err = r.Conn(ctx).QueryRowContext(ctx, "SELECT code FROM _pilcrow_plugin_code WHERE bundle_id = ?", id).Scan(&code)
	return code, db.OrMissing(err, contracts.NotFound.Errorf("This version of the plugin has been revoked."))
}

// Choices holds which plugins each site has.
type Choices struct{ *db.DB }

func (r Choices) table() db.Table[contracts.SitePlugin] {
	return db.Table[contracts.SitePlugin]{DB: r.DB, Name: "_pilcrow_site_plugins"}
}

// All returns a site's.
func (r Choices) All(ctx context.Context, siteID string) ([]contracts.SitePlugin, error) {
	return r.table().All(ctx, "plugin_id", "site_id = ?", siteID)
}

// OfBundles returns every site's that are bundles, for the instance's owners.
func (r Choices) OfBundles(ctx context.Context) ([]contracts.SitePlugin, error) {
	return r.table().All(ctx, "site_id", "bundle_id IS NOT NULL")
}

// Enabled is nil for a site that has none.
func (r Choices) Enabled(ctx context.Context, siteID string) (*contracts.Plugins, error) {
	enabled, err := r.table().All(ctx, "plugin_id", "site_id = ? AND enabled", siteID)
	if len(enabled) == 0 {
		return nil, err
	}
	return r.With(ctx, siteID, enabled)
}

// With gives some plugins their site's name.
func (r Choices) With(ctx context.Context, siteID string, enabled []contracts.SitePlugin) (*contracts.Plugins, error) {
	plugins := &contracts.Plugins{SiteID: siteID, Enabled: enabled}
	return plugins, r.Conn(ctx).QueryRowContext(ctx, "SELECT name FROM _pilcrow_sites WHERE id = ?", siteID).Scan(&plugins.Name)
}

// Save adds or changes one.
func (r Choices) Save(ctx context.Context, choice contracts.SitePlugin) error {
	return r.table().Save(ctx, "site_id, plugin_id", choice)
}

// Delete removes one, and leaves its records.
func (r Choices) Delete(ctx context.Context, siteID, pluginID string) error {
	_, err := r.table().Delete(ctx, "site_id = ? AND plugin_id = ?", siteID, pluginID)
	return err
}

// Fail keeps a plugin's latest failure.
func (r Choices) Fail(ctx context.Context, siteID, pluginID, reason string, at contracts.Time) error {
	_, err := r.Conn(ctx).ExecContext(ctx, "UPDATE _pilcrow_site_plugins SET last_error = ?, failed_at = ? WHERE site_id = ? AND plugin_id = ?", reason, at, siteID, pluginID)
	return err
}
