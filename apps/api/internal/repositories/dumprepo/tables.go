// Package dumprepo copies whole tables out and in, as JSON Lines that are the same on both databases.
package dumprepo

import (
	"context"
	"errors"
	"strings"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

const prefix = "_pilcrow_"

// Tables knows the system tables by their names without the prefix. A test sees to it that each is in one of its lists.
type Tables struct{ *db.DB }

// OfSite lists those that hold a site's content, each after those that it refers to. None refers to an account by a key.
func (Tables) OfSite() []string {
	return strings.Fields(`settings roles collections fields relations block_types media_folders media revisions links taxonomies terms bylines
		entry_terms entry_bylines menus redirects misses sections widget_areas comments reactions origins plugin_records
		reviews review_notes releases release_entries`)
}

// OfInstance lists the others that a backup holds, in the same kind of order.
func (Tables) OfInstance() []string {
	return strings.Fields(`sites site_hosts accounts credentials passkeys identities memberships tokens sessions invitations allowed_domains
		audit mail failed_jobs webhooks webhook_deliveries imports plugin_bundles plugin_code site_plugins plugin_tasks`)
}

// Unkept lists those that are rebuilt or issued again, or that matter only for a day at most.
func (Tables) Unkept() []string {
	return strings.Fields("migrations search places media_uses changes locks challenges device_requests backup_attempt plugin_keys ai_usage rooms room_updates nodes certificates")
}

// nameOf is that of a system table, or with "" of a collection's.
func nameOf(table contracts.Table) bun.Name {
	if table.System == "" {
		return bun.Name(table.Entries)
	}
	return bun.Name(prefix + table.System)
}

// Hold runs fn with a site's tables as they were at one instant. That is the instant of the snapshot
// called as, unless its schema has changed since: PostgreSQL keeps no old form of a table.
func (r Tables) Hold(ctx context.Context, as, siteID string, fn func(context.Context) error) (err error) {
	if r.Dialect == db.SQLite && as != "" {
		return fn(ctx)
	}
	const attempts = 60
	began := false
	for attempt := 0; attempt < attempts && !began && ctx.Err() == nil && !contracts.SiteNotFound.Matches(err); attempt++ {
		err, as = r.Snapshot(ctx, as, func(ctx context.Context, _ string) error {
			if err := r.lock(ctx, siteID); err != nil {
				return err
			}
			began = true
			return fn(ctx)
		}), ""
	}
	return errors.Join(err, ctx.Err())
}

func (r Tables) lock(ctx context.Context, siteID string) error {
	const version = "SELECT schema_version FROM _pilcrow_sites WHERE id = ?"
	var then, now string
	var tables []bun.Name
	conn := r.Conn(ctx)
	if err := conn.QueryRowContext(ctx, version, siteID).Scan(&then); err != nil || r.Dialect == db.SQLite {
		return db.OrMissing(err, contracts.SiteNotFound.Errorf("This site no longer exists."))
	}
	err := conn.NewRaw("SELECT table_name FROM _pilcrow_collections WHERE site_id = ?", siteID).Scan(ctx, &tables)
	if err == nil && len(tables) > 0 {
		// Giving up before a deadlock is looked for means that a change of schema is never the one to be cancelled.
		_, err = conn.ExecContext(ctx, "SET LOCAL lock_timeout = 500; LOCK TABLE ? IN ACCESS SHARE MODE", bun.List(tables))
	}
	if err == nil {
		err = r.Background().QueryRowContext(ctx, version, siteID).Scan(&now)
	}
	if err == nil && now != then {
		err = errors.New("the site's schema keeps changing")
	}
	return err
}

// Files lists the stored files of a site's library, each once.
func (r Tables) Files(ctx context.Context, siteID string) (objects []string, err error) {
	err = r.Conn(ctx).NewRaw("SELECT DISTINCT object FROM _pilcrow_media WHERE site_id = ? AND status = ? ORDER BY 1", siteID, contracts.MediaReady).Scan(ctx, &objects)
	return objects, err
}

// replaceable is what a site has before anybody has put anything in it.
func replaceable(table string) bool {
	return table == "settings" || table == "taxonomies" || table == "misses" || table == "origins"
}

// Holding names a table in which a site has something that Clear would leave, or returns "".
func (r Tables) Holding(ctx context.Context, siteID string) (string, error) {
	for _, table := range contracts.Where(r.OfSite(), func(table string) bool { return !replaceable(table) }) {
		if has, err := r.Conn(ctx).NewSelect().TableExpr(prefix+table).Where("site_id = ?", siteID).Exists(ctx); has || err != nil {
			return table, err
		}
	}
	return "", nil
}

// Clear removes what an empty site has.
func (r Tables) Clear(ctx context.Context, siteID string) (err error) {
	for _, table := range contracts.Where(r.OfSite(), replaceable) {
		if err == nil {
			_, err = r.Conn(ctx).ExecContext(ctx, "DELETE FROM "+prefix+table+" WHERE site_id = ?", siteID)
		}
	}
	return err
}

// Taken reports whether another site has a row with one of some ids.
func (r Tables) Taken(ctx context.Context, table, siteID string, ids []string) (bool, error) {
	return r.Conn(ctx).NewSelect().TableExpr("?", nameOf(contracts.Table{System: table})).Where("id IN (?) AND site_id <> ?", bun.List(ids), siteID).Exists(ctx)
}
