package collaboration

import (
	"cmp"
	"context"
	"time"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	ticketLabel    = "collaboration"
	ticketLifetime = time.Minute
	// A socket ends after this, so that a sign-in or an API token that has run out is noticed.
	seatLifetime = time.Hour
)

// RoomTicket opens a socket to one entry's room.
type RoomTicket struct {
	Token     string                `json:"token" doc:"Offer it as the second WebSocket subprotocol."`
	ExpiresAt contracts.Time        `json:"expiresAt"`
	Fields    []contracts.RoomField `json:"fields" doc:"Those that are edited together."`
}

// pass is sealed into a ticket. It holds no rights, which are looked up at each use.
type pass struct {
	SiteID, AccountID, SessionID, TokenID string
	Via                                   contracts.Channel
	Scopes                                []contracts.Scope
	CollectionID, EntryID                 string
	ExpiresAt                             contracts.Time
}

// Ticket admits somebody who may change all of an entry's shared fields.
func (s *Service) Ticket(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (RoomTicket, error) {
	if err := cmp.Or(s.checkOn(), s.Require(who.AtBest(), contracts.ContentEditOwnDraft), s.Require(who.AtBest(), contracts.ContentReadDrafts)); err != nil {
		return RoomTicket{}, err
	}
	entry, err := s.editable(ctx, who, ref)
	if err != nil {
		return RoomTicket{}, err
	}
	expiresAt := s.Now().Add(ticketLifetime)
	token, err := s.Box.Seal(ticketLabel, pass{who.SiteID, who.AccountID, who.SessionID, who.TokenID, who.Via, who.Scopes, entry.Collection.ID, entry.Entry.ID, expiresAt})
	fields := contracts.Map(entry.fields, func(f contracts.RoomField) contracts.RoomField {
		f.Digest = ""
		return f
	})
	return RoomTicket{token, expiresAt, append([]contracts.RoomField{}, fields...)}, err
}

func (s *Service) unseal(token string) (p pass, err error) {
	if s.Box.Open(ticketLabel, token, &p) != nil || !p.ExpiresAt.After(s.Now()) {
		return p, contracts.InvalidToken.Errorf("This token is damaged or has expired. Ask for a new one.")
	}
	return p, nil
}

// admit reads a pass's entry, if its holder may still edit it.
func (s *Service) admit(ctx context.Context, p pass) (entry shared, person contracts.Person, err error) {
	member, found, err := s.Members.Member(ctx, p.SiteID, p.AccountID)
	if !found || member.SiteSuspended && !member.IsOwner {
		return entry, person, cmp.Or[error](err, contracts.Forbidden.Errorf("You no longer have access to this site."))
	}
	who := member.Actor(p.Via)
	who.SessionID, who.TokenID, who.Scopes = p.SessionID, p.TokenID, p.Scopes
	c, err := s.Catalog.CollectionByID(ctx, p.SiteID, p.CollectionID)
	if err := cmp.Or(s.Standing.Confirm(ctx, who), err); err != nil {
		return entry, person, err
	}
	entry, err = s.editable(ctx, who, contracts.EntryRef{Collection: c.Slug, Key: p.EntryID})
	return entry, contracts.Person{ID: member.ID, Name: member.Name}, err
}
