package email

import (
	"slices"
	"strings"
	"time"
)

// Message is one mail. Its JSON form is stable, so it can wait in a queue.
type Message struct {
	From    Address   `json:"from"`
	To      []Address `json:"to"`
	Cc      []Address `json:"cc,omitempty"`
	Bcc     []Address `json:"bcc,omitempty"`
	ReplyTo []Address `json:"replyTo,omitempty"`

	Subject string `json:"subject"`
	// Text is derived from HTML when it is empty.
	Text        string       `json:"text,omitempty"`
	HTML        string       `json:"html,omitempty"`
	Attachments []Attachment `json:"attachments,omitempty"`
	Invite      *Invite      `json:"invite,omitempty"`

	// MessageID has the form left@right. Prepare sets it and Date when they are
	// missing, and takes the angle brackets off it and off the threading IDs.
	MessageID string    `json:"messageId,omitempty"`
	Date      time.Time `json:"date,omitzero"`
	// InReplyTo is the MessageID that this message answers.
	InReplyTo string `json:"inReplyTo,omitempty"`
	// References are the MessageIDs of the thread, oldest first. The default is InReplyTo alone.
	References []string `json:"references,omitempty"`
	// UnsubscribeURL must unsubscribe on a POST with no cookies (RFC 8058).
	// Mail programs offer the one click only if it is https.
	UnsubscribeURL string `json:"unsubscribeUrl,omitempty"`
}

// Attachment is a file, or with a ContentID an image shown inside the HTML.
type Attachment struct {
	Filename string `json:"filename"`
	// ContentType is guessed from Filename and Data when it is empty.
	ContentType string `json:"contentType,omitempty"`
	Data        []byte `json:"data"`
	// ContentID is "logo" for an image that the HTML shows as <img src="cid:logo">.
	ContentID string `json:"contentId,omitempty"`
}

// Recipients lists everyone who gets the message: To, Cc and Bcc.
func (m Message) Recipients() []Address {
	return slices.Concat(m.To, m.Cc, m.Bcc)
}

// Headers returns a prepared message's Message-ID, threading and unsubscribe
// headers, for a provider that takes a message in pieces.
func (m Message) Headers() map[string]string {
	headers := map[string]string{"Message-ID": "<" + m.MessageID + ">"}
	if m.InReplyTo != "" {
		headers["In-Reply-To"] = "<" + m.InReplyTo + ">"
	}
	if len(m.References) > 0 {
		headers["References"] = "<" + strings.Join(m.References, "> <") + ">"
	}
	if m.UnsubscribeURL != "" {
		headers["List-Unsubscribe"] = "<" + m.UnsubscribeURL + ">"
	}
	if strings.HasPrefix(m.UnsubscribeURL, "https:") {
		headers["List-Unsubscribe-Post"] = "List-Unsubscribe=One-Click"
	}
	return headers
}

// Files returns a prepared message's Attachments followed by its Invite as a
// calendar file, for a provider that takes a message in pieces.
func (m Message) Files() []Attachment {
	if m.Invite == nil {
		return m.Attachments
	}
	return append(slices.Clip(m.Attachments), m.calendar())
}
