// Package mailrepo stores the delivery log, and the messages that wait in it.
package mailrepo

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Log holds every site's mail, and the instance's.
type Log struct{ *db.DB }

func (r Log) table() db.Table[contracts.Mail] {
	return db.Table[contracts.Mail]{DB: r.DB, Name: "_pilcrow_mail"}
}

// Save stores a message, new or changed.
func (r Log) Save(ctx context.Context, mail contracts.Mail) error {
	return r.table().Save(ctx, "id", mail)
}

// Find returns one of a site's messages, or with no site one of the instance's.
func (r Log) Find(ctx context.Context, siteID, id string) (contracts.Mail, bool, error) {
	return r.table().One(ctx, "COALESCE(site_id, '') = ? AND id = ?", siteID, id)
}

// Statuses returns the status of some of a site's messages, by id.
func (r Log) Statuses(ctx context.Context, siteID string, ids []string) (map[string]contracts.MailStatus, error) {
	rows, err := r.table().All(ctx, "id", "site_id = ? AND id IN (?)", siteID, bun.List(ids))
	statuses := make(map[string]contracts.MailStatus, len(rows))
	for _, row := range rows {
		statuses[row.ID] = row.Status
	}
	return statuses, err
}

// List returns a site's mail without its account mail or, with no site, the account mail of all.
func (r Log) List(ctx context.Context, siteID string, query contracts.MailQuery) ([]contracts.Mail, error) {
	rows := []contracts.Mail{}
	q := r.table().Select(ctx, &rows).Where("for_account = ?", siteID == "").OrderExpr("id DESC").Limit(int64(query.Limit))
	for condition, value := range map[string]string{"site_id = ?": siteID, "status = ?": string(query.Status), "id < ?": query.BeforeID} {
		if value != "" {
			q.Where(condition, value)
		}
	}
	err := q.Scan(ctx)
	return rows, err
}

// CountSince counts what a site has sent from a time on, account mail included.
func (r Log) CountSince(ctx context.Context, siteID string, since contracts.Time) (int, error) {
	count, err := r.Conn(ctx).NewSelect().Table("_pilcrow_mail").Where("site_id = ? AND created_at >= ?", siteID, since).Count(ctx)
	return int(count), err
}
