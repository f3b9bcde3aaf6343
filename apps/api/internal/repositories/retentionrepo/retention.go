// Package retentionrepo finds and removes old records.
package retentionrepo

import (
	"context"
	"database/sql"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Log is a table of records, of which some may never go.
type Log struct {
	*db.DB
	table string
	// spent is what must hold of one that goes.
	spent string
	// idsTellTime is for a table whose index has the id, and not the time.
	idsTellTime bool
}

// Audit is the audit log.
func Audit(d *db.DB) Log {
	return Log{DB: d, table: "_pilcrow_audit", spent: "TRUE", idsTellTime: true}
}

// Mail is the messages that no longer wait to be sent, but for those whose fate an invitation shows.
func Mail(d *db.DB) Log {
	return Log{DB: d, table: "_pilcrow_mail", spent: "status <> '" + string(contracts.MailQueued) + "' AND id NOT IN (SELECT mail_id FROM _pilcrow_invitations)"}
}

// Webhooks is the deliveries that will not be tried again.
func Webhooks(d *db.DB) Log {
	return Log{DB: d, table: "_pilcrow_webhook_deliveries", spent: "status <> '" + string(contracts.WebhookPending) + "'"}
}

// Older implements retention.Records.
func (r Log) Older(ctx context.Context, siteID string, before contracts.Time, limit int) (ids []string, err error) {
	q := r.Conn(ctx).NewSelect().TableExpr(r.table).Column("id").Where(ofSite(siteID), siteID).Where(r.spent).Where("created_at < ?", before)
	if r.idsTellTime {
		q.Where("id < ?", contracts.FirstIDAt(before))
	}
	err = q.Limit(int64(limit)).Scan(ctx, &ids)
	return ids, err
}

// Remove implements retention.Records.
func (r Log) Remove(ctx context.Context, siteID string, ids []string) (int, error) {
	return affected(r.Conn(ctx).NewDelete().TableExpr(r.table).Where(ofSite(siteID), siteID).Where(r.spent).Where("id IN (?)", bun.List(ids)).Exec(ctx))
}

func ofSite(siteID string) string {
	if siteID == "" {
		return "site_id IS NULL AND ? = ''"
	}
	return "site_id = ?"
}

func affected(result sql.Result, err error) (int, error) {
	if err != nil {
		return 0, err
	}
	count, err := result.RowsAffected()
	return int(count), err
}
