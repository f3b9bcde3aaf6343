// Package siterepo stores sites, their host names and their settings.
package siterepo

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Sites is the instance's list of sites.
type Sites struct{ *db.DB }

type siteRow struct {
	bun.BaseModel   `bun:"table:_pilcrow_sites,alias:s"`
	Number          int64 `bun:",pk,autoincrement"`
	ID              string
	Slug            string
	Name            string
	SchemaVersion   string
	EmailFrom       contracts.NullString
	EmailDailyQuota *int
	AIDailyQuota    *int `bun:"ai_daily_quota"`
	EntryQuota      *int
	StorageQuotaMB  *int `bun:"storage_quota_mb"`
	RequestQuota    *int
	Suspended       bool
	CreatedAt       contracts.Time
	UpdatedAt       contracts.Time
	Hosts           []hostRow `bun:"rel:has-many,join:id=site_id"`
}

type hostRow struct {
	bun.BaseModel `bun:"table:_pilcrow_site_hosts,alias:h"`
	Host          string `bun:",pk"`
	SiteID        string
}

// List returns every site, oldest first.
func (r Sites) List(ctx context.Context) ([]contracts.Site, error) {
	return r.where(ctx, "TRUE")
}

// Find looks a site up by id or slug.
func (r Sites) Find(ctx context.Context, key string) (contracts.Site, bool, error) {
	sites, err := r.where(ctx, "s.id = ?0 OR s.slug = ?0", key)
	if len(sites) == 0 {
		return contracts.Site{}, false, err
	}
	return sites[0], true, nil
}

func (r Sites) where(ctx context.Context, condition string, args ...any) ([]contracts.Site, error) {
	var rows []siteRow
	err := r.Conn(ctx).NewSelect().Model(&rows).Where(condition, args...).Order("s.number").
		Relation("Hosts", func(q *bun.SelectQuery) *bun.SelectQuery { return q.Order("host") }).Scan(ctx)
	if err != nil {
		return nil, err
	}
	sites := make([]contracts.Site, len(rows))
	for i, row := range rows {
		sites[i] = contracts.Site{
			ID: row.ID, Slug: row.Slug, Name: row.Name, Number: row.Number, EmailFrom: row.EmailFrom, EmailDailyQuota: row.EmailDailyQuota, AIDailyQuota: row.AIDailyQuota,
			EntryQuota: row.EntryQuota, StorageQuotaMB: row.StorageQuotaMB, RequestQuota: row.RequestQuota, Suspended: row.Suspended, Hosts: []string{}, CreatedAt: row.CreatedAt, UpdatedAt: row.UpdatedAt,
		}
		for _, host := range row.Hosts {
			sites[i].Hosts = append(sites[i].Hosts, host.Host)
		}
	}
	return sites, nil
}

// Named resolves an id or a slug.
func (r Sites) Named(ctx context.Context, key string) (contracts.SiteRef, bool, error) {
	return r.resolve(ctx, "id = ?0 OR slug = ?0", key)
}

// AtHost resolves a host name, to the default site when no site claims it.
func (r Sites) AtHost(ctx context.Context, host string) (contracts.SiteRef, bool, error) {
	return r.resolve(ctx, `id = COALESCE(
		(SELECT site_id FROM _pilcrow_site_hosts WHERE host = ?),
		(SELECT id FROM _pilcrow_sites WHERE slug = ?))`, host, contracts.DefaultSite)
}

func (r Sites) resolve(ctx context.Context, condition string, args ...any) (site contracts.SiteRef, found bool, err error) {
	row := r.Conn(ctx).QueryRowContext(ctx, "SELECT id, schema_version, suspended, COALESCE(request_quota, 0) FROM _pilcrow_sites WHERE "+condition, args...)
	found, err = db.Found(row.Scan(&site.ID, &site.SchemaVersion, &site.Suspended, &site.RequestQuota))
	return site, found, err
}

// Quotas returns how many entries, and how many megabytes of files, a site may hold.
func (r Sites) Quotas(ctx context.Context, siteID string) (entries, megabytes *int, err error) {
	err = r.Conn(ctx).QueryRowContext(ctx, "SELECT entry_quota, storage_quota_mb FROM _pilcrow_sites WHERE id = ?", siteID).Scan(&entries, &megabytes)
	return entries, megabytes, err
}

// HostOwner returns the id of the site that claims host.
func (r Sites) HostOwner(ctx context.Context, host string) (siteID string, found bool, err error) {
	row := hostRow{Host: host}
	found, err = db.Found(r.Conn(ctx).NewSelect().Model(&row).WherePK().Scan(ctx))
	return row.SiteID, found, err
}

// Insert stores a new site and gives it its number.
func (r Sites) Insert(ctx context.Context, site *contracts.Site) error {
	err := r.Conn(ctx).NewRaw(`
		INSERT INTO _pilcrow_sites (id, slug, name, schema_version, created_at, updated_at)
		VALUES (?, ?, ?, ?, ?, ?) RETURNING number`,
		site.ID, site.Slug, site.Name, contracts.NewID(), site.CreatedAt, site.UpdatedAt).Scan(ctx, &site.Number)
	if err != nil {
		return err
	}
	return r.setHosts(ctx, *site)
}

// Update stores a changed site.
func (r Sites) Update(ctx context.Context, site contracts.Site) error {
	const update = "UPDATE _pilcrow_sites SET name = ?, email_from = ?, email_daily_quota = ?, ai_daily_quota = ?, entry_quota = ?, storage_quota_mb = ?, request_quota = ?, suspended = ?, updated_at = ? WHERE id = ?"
	if _, err := r.Conn(ctx).ExecContext(ctx, update, site.Name, site.EmailFrom, site.EmailDailyQuota, site.AIDailyQuota, site.EntryQuota, site.StorageQuotaMB, site.RequestQuota, site.Suspended, site.UpdatedAt, site.ID); err != nil {
		return err
	}
	return r.setHosts(ctx, site)
}

func (r Sites) setHosts(ctx context.Context, site contracts.Site) error {
	if _, err := r.Conn(ctx).ExecContext(ctx, "DELETE FROM _pilcrow_site_hosts WHERE site_id = ?", site.ID); err != nil {
		return err
	}
	for _, host := range site.Hosts {
		if _, err := r.Conn(ctx).NewInsert().Model(&hostRow{Host: host, SiteID: site.ID}).Exec(ctx); err != nil {
			return err
		}
	}
	return nil
}

// Delete removes a site and every row that refers to it.
func (r Sites) Delete(ctx context.Context, siteID string) error {
	_, err := r.Conn(ctx).ExecContext(ctx, "DELETE FROM _pilcrow_sites WHERE id = ?", siteID)
	return err
}
