// Package auditrepo stores the audit log.
package auditrepo

import (
	"context"
	"encoding/json"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Log holds every site's audit records, and under no site the instance's.
type Log struct{ *db.DB }

type recordRow struct {
	bun.BaseModel `bun:"table:_pilcrow_audit,alias:r"`
	ID            string `bun:",pk"`
	SiteID        contracts.NullString
	Action        contracts.Action
	ActorID       contracts.NullString
	ActorName     contracts.NullString `bun:",scanonly"`
	Via           contracts.Channel
	TokenID       contracts.NullString
	TargetType    string
	TargetID      string
	Collection    contracts.NullString
	Details       string
	CreatedAt     contracts.Time
}

// Append adds a record.
func (r Log) Append(ctx context.Context, record contracts.AuditRecord) error {
	_, err := r.Conn(ctx).NewInsert().Model(&recordRow{
		ID: record.ID, SiteID: record.SiteID, Action: record.Action, ActorID: record.ActorID, Via: record.Via,
		TokenID: record.TokenID, TargetType: record.TargetType, TargetID: record.TargetID,
		Collection: record.Collection, Details: string(record.Details), CreatedAt: record.CreatedAt,
	}).Exec(ctx)
	return err
}

// List returns a site's records, or the instance's when siteID is empty.
func (r Log) List(ctx context.Context, siteID string, query contracts.AuditQuery) ([]contracts.AuditRecord, error) {
	var rows []recordRow
	q := r.Conn(ctx).NewSelect().Model(&rows).ColumnExpr("r.*, a.name AS actor_name").
		Join("LEFT JOIN _pilcrow_accounts a ON a.id = r.actor_id").Order("r.id DESC").Limit(int64(query.Limit))
	if siteID == "" {
		q.Where("r.site_id IS NULL")
	}
	for _, filter := range []struct{ condition, value string }{
		{"r.site_id = ?", siteID},
		{"r.action = ?", query.Action},
		{"r.actor_id = ?", query.ActorID},
		{"r.via = ?", query.Via},
		{"r.target_type = ?", query.TargetType},
		{"r.target_id = ?", query.TargetID},
		{"r.collection = ?", query.Collection},
		{"r.created_at >= ?", query.From.String()},
		{"r.created_at <= ?", query.To.String()},
		{"r.id < ?", query.BeforeID},
	} {
		if filter.value != "" {
			q.Where(filter.condition, filter.value)
		}
	}
	err := q.Scan(ctx)
	records := make([]contracts.AuditRecord, len(rows))
	for i, row := range rows {
		records[i] = contracts.AuditRecord{
			ID: row.ID, SiteID: row.SiteID, Action: row.Action, ActorID: row.ActorID, ActorName: row.ActorName,
			Via: row.Via, TokenID: row.TokenID, TargetType: row.TargetType, TargetID: row.TargetID,
			Collection: row.Collection, Details: json.RawMessage(row.Details), CreatedAt: row.CreatedAt,
		}
	}
	return records, err
}
