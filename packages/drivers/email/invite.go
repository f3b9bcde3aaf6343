package email

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	ics "github.com/arran4/golang-ical"
)

// Invite is a calendar event that the To and Cc recipients can accept or decline.
// Answers go to the first ReplyTo address, or else to From.
type Invite struct {
	// UID names the event, and defaults to the MessageID. To change or cancel the
	// event, send its UID again with a higher Sequence.
	UID       string `json:"uid,omitempty"`
	Sequence  int    `json:"sequence,omitempty"`
	Cancelled bool   `json:"cancelled,omitempty"`
	// Summary defaults to the Subject.
	Summary     string    `json:"summary,omitempty"`
	Description string    `json:"description,omitempty"`
	Location    string    `json:"location,omitempty"`
	Start       time.Time `json:"start"`
	End         time.Time `json:"end"`
}

func prepareInvite(m *Message) error {
	if m.Invite == nil {
		return nil
	}
	invite := *m.Invite
	m.Invite = &invite
	invite.UID = cmp.Or(invite.UID, m.MessageID)
	invite.Summary = cmp.Or(invite.Summary, m.Subject)
	for _, line := range [][2]string{{"UID", invite.UID}, {"summary", invite.Summary}, {"location", invite.Location}} {
		if err := checkLine(line[1], maxHeaderBytes); err != nil {
			return fmt.Errorf("the invite's %s %w", line[0], err)
		}
	}
	if err := checkText(invite.Description); err != nil {
		return fmt.Errorf("the invite's description %w", err)
	}
	if invite.Start.IsZero() || !invite.End.After(invite.Start) {
		return errors.New("the invite needs a start, and an end after it")
	}
	if invite.Sequence < 0 {
		return errors.New("the invite's sequence is negative")
	}
	return nil
}

// calendar writes the invite as iCalendar (RFC 5545 and 5546). Bcc stays out of it.
func (m Message) calendar() Attachment {
	method, status := ics.MethodRequest, ics.ObjectStatusConfirmed
	if m.Invite.Cancelled {
		method, status = ics.MethodCancel, ics.ObjectStatusCancelled
	}
	calendar := ics.NewCalendarFor("Pilcrow")
	calendar.SetMethod(method)
	event := calendar.AddEvent(m.Invite.UID)
	event.SetSequence(m.Invite.Sequence)
	event.SetStatus(status)
	event.SetDtStampTime(m.Date)
	event.SetStartAt(m.Invite.Start)
	event.SetEndAt(m.Invite.End)
	event.SetSummary(m.Invite.Summary)
	if m.Invite.Description != "" {
		event.SetDescription(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(m.Invite.Description))
	}
	if m.Invite.Location != "" {
		event.SetLocation(m.Invite.Location)
	}
	organizer := m.From
	if len(m.ReplyTo) > 0 {
		organizer = m.ReplyTo[0]
	}
	event.SetOrganizer("mailto:"+organizer.Email, commonName(organizer)...)
	for _, guest := range slices.Concat(m.To, m.Cc) {
		event.AddAttendee("mailto:"+guest.Email, append(commonName(guest), ics.ParticipationStatusNeedsAction, ics.WithRSVP(true))...)
	}
	return Attachment{
		Filename:    "invite.ics",
		ContentType: "text/calendar; charset=utf-8; method=" + string(method),
		Data:        []byte(calendar.Serialize(ics.WithNewLineWindows)),
	}
}

// commonName drops the characters that calendar programs disagree on how to escape in a parameter.
func commonName(address Address) []ics.PropertyParameter {
	words := strings.FieldsFunc(address.Name, func(r rune) bool { return strings.ContainsRune(" \t\",;:\\", r) })
	if len(words) == 0 {
		return nil
	}
	return []ics.PropertyParameter{ics.WithCN(strings.ReplaceAll(strings.Join(words, " "), "'", "’"))}
}
