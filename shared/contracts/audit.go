package contracts

import "encoding/json"

// AuditRecord is one line of the audit log.
type AuditRecord struct {
	ID         string          `json:"id"`
	SiteID     NullString      `json:"-"`
	Action     Action          `json:"action"`
	ActorID    NullString      `json:"actorId" doc:"Null for a command and for the scheduler."`
	ActorName  NullString      `json:"actorName"`
	Via        Channel         `json:"via"`
	TokenID    NullString      `json:"tokenId"`
	TargetType string          `json:"targetType" doc:"The part of the action before its dot."`
	TargetID   string          `json:"targetId"`
	Collection NullString      `json:"collection"`
	Details    json.RawMessage `json:"details"`
	CreatedAt  Time            `json:"createdAt"`
}

// AuditQuery is a page of the audit log, newest first. Empty parts pick all.
type AuditQuery struct {
	Action     string
	ActorID    string
	Via        string
	TargetType string
	TargetID   string
	Collection string
	From, To   Time
	// BeforeID continues after the record with this id.
	BeforeID string
	Limit    int
}
