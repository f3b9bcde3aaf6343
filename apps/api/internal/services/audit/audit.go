// Package audit keeps the record of who did what to which thing, and when.
package audit

import (
	"context"
	"maps"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Log stores the records. An empty site id stands for the instance.
type Log interface {
	Append(ctx context.Context, record contracts.AuditRecord) error
	List(ctx context.Context, siteID string, query contracts.AuditQuery) ([]contracts.AuditRecord, error)
}

// Service writes and reads the audit log.
type Service struct {
	contracts.Kernel
	Log Log
}

// Record writes an event down. It subscribes in the transaction, so a change
// and its record commit together or not at all.
func (s *Service) Record(ctx context.Context, event contracts.Event) error {
	change := event.Summary()
	if change.Action == "" {
		return nil
	}
	if change.Details == nil {
		change.Details = contracts.Details{}
	}
	if plugins := change.By.Plugins; len(plugins) > 0 {
		change.Details = maps.Clone(change.Details)
		change.Details["plugin"] = plugins[len(plugins)-1]
	}
	via := change.By.Via
	if change.By.Tool != "" {
		via, change.Details = contracts.ViaAgent, maps.Clone(change.Details)
		change.Details["tool"] = change.By.Tool
	}
	details, err := contracts.EncodeJSON(change.Details)
	if err != nil {
		return err
	}
	targetType, _, _ := strings.Cut(string(change.Action), ".")
	return s.Log.Append(ctx, contracts.AuditRecord{
		ID: contracts.NewID(), SiteID: contracts.NullString(change.By.SiteID), Action: change.Action,
		ActorID: contracts.NullString(change.By.AccountID), Via: via, TokenID: contracts.NullString(change.By.TokenID),
		TargetType: targetType, TargetID: change.TargetID, Collection: contracts.NullString(change.Collection),
		Details: details, CreatedAt: s.Now(),
	})
}

// Filter picks records. Empty parts pick all.
type Filter struct {
	// Instance picks the changes that belong to no site, for instance owners.
	Instance                                          bool
	Action, ActorID, TargetType, TargetID, Collection string
	Via, From, To                                     string
	Cursor                                            string
	Limit                                             *int
}

// List returns a page of records, newest first.
func (s *Service) List(ctx context.Context, who contracts.Actor, filter Filter) (page contracts.Page[contracts.AuditRecord], err error) {
	siteID, permission := who.SiteID, contracts.AuditRead
	if filter.Instance {
		siteID, permission = "", contracts.InstanceManage
	}
	if err := s.Require(who, permission); err != nil {
		return page, err
	}
	var issues contracts.Issues
	size := issues.PageSize(filter.Limit)
	query := contracts.AuditQuery{
		Action: filter.Action, ActorID: filter.ActorID, TargetType: filter.TargetType, TargetID: filter.TargetID,
		Collection: filter.Collection, Via: filter.Via,
	}
	if query.From, query.To = issues.Period("from", filter.From, "to", filter.To); len(issues) > 0 {
		return page, issues.Err()
	}
	idOf := func(record contracts.AuditRecord) string { return record.ID }
	return paging.Read("audit", filter.Cursor, size, idOf, func(after string, limit int) ([]contracts.AuditRecord, error) {
		query.BeforeID, query.Limit = after, limit
		return s.Log.List(ctx, siteID, query)
	})
}
