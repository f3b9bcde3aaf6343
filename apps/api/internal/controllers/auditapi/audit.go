// Package auditapi serves the audit log.
package auditapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/audit"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type listInput struct {
	Action     string           `query:"action" doc:"Such as content.published."`
	ActorID    string           `query:"actorId"`
	Via        string           `query:"via" doc:"session, token, agent, command, scheduler, public or plugin."`
	TargetType string           `query:"targetType" doc:"The part of the action before its dot."`
	TargetID   string           `query:"targetId"`
	Collection string           `query:"collection"`
	From       string           `query:"from" doc:"A time or a date, inclusive."`
	To         string           `query:"to" doc:"A time or a date, inclusive."`
	Instance   bool             `query:"instance" doc:"For instance owners: the changes that belong to no site."`
	Cursor     string           `query:"cursor"`
	Limit      rest.OptionalInt `query:"limit" doc:"1 to 100; 50 unless given."`
}

// Register adds the route.
func Register(api *rest.API, service *audit.Service) {
	g := api.Group("Audit", "Who did what to which thing, and when.")

	rest.Staff(g, rest.On("GET /api/audit", "listAudit", "List changes, newest first"),
		func(ctx context.Context, who contracts.Actor, in *listInput) (contracts.Page[contracts.AuditRecord], error) {
			return service.List(ctx, who, audit.Filter{
				Instance: in.Instance, Action: in.Action, ActorID: in.ActorID, TargetType: in.TargetType, TargetID: in.TargetID,
				Collection: in.Collection, Via: in.Via, From: in.From, To: in.To, Cursor: in.Cursor, Limit: in.Limit.Ptr(),
			})
		})
}
