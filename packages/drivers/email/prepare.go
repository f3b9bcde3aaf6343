package email

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"time"
)

// Prepare checks a message and fills in what it leaves out: Text, MessageID, Date
// and content types. Store the result, so that every attempt sends the same message.
// Preparing it again changes nothing. An error names the faulty part, and is Permanent.
func Prepare(m Message) (Message, error) {
	if err := checkSize(m); err != nil {
		return Message{}, Permanent(err)
	}
	steps := []func(*Message) error{prepareAddresses, prepareContent, prepareIDs, prepareUnsubscribe, prepareAttachments, prepareInvite}
	for _, step := range steps {
		if err := step(&m); err != nil {
			return Message{}, Permanent(err)
		}
	}
	// The derived text counts too.
	if err := checkSize(m); err != nil {
		return Message{}, Permanent(err)
	}
	if m.Date.IsZero() {
		m.Date = time.Now().UTC().Truncate(time.Second)
	}
	return m, nil
}

func prepareAddresses(m *Message) (err error) {
	if m.From, err = m.From.prepared(); err != nil {
		return fmt.Errorf("the From header: %w", err)
	}
	if len(m.To) == 0 {
		return errors.New("the To header needs at least one address")
	}
	// Some providers refuse a message that names a recipient twice.
	recipients := map[string]bool{}
	for _, list := range []struct {
		header    string
		addresses *[]Address
		seen      map[string]bool
	}{{"To", &m.To, recipients}, {"Cc", &m.Cc, recipients}, {"Bcc", &m.Bcc, recipients}, {"Reply-To", &m.ReplyTo, map[string]bool{}}} {
		var kept []Address
		for _, address := range *list.addresses {
			if address, err = address.prepared(); err != nil {
				return fmt.Errorf("the %s header: %w", list.header, err)
			}
			if key := strings.ToLower(address.Email); !list.seen[key] {
				list.seen[key] = true
				kept = append(kept, address)
			}
		}
		*list.addresses = kept
	}
	return nil
}

func prepareContent(m *Message) error {
	if err := checkLine(m.Subject, maxHeaderBytes); err != nil {
		return fmt.Errorf("the Subject %w", err)
	}
	if m.Subject = strings.TrimSpace(m.Subject); m.Subject == "" {
		return errors.New("the Subject is missing")
	}
	if err := checkText(m.Text); err != nil {
		return fmt.Errorf("the Text %w", err)
	}
	if err := checkText(m.HTML); err != nil {
		return fmt.Errorf("the HTML %w", err)
	}
	if m.Text == "" && m.HTML == "" {
		return errors.New("the message needs Text or HTML")
	}
	if m.Text == "" {
		m.Text = cmp.Or(textOf(m.HTML), m.Subject)
	}
	return nil
}

func prepareIDs(m *Message) (err error) {
	if m.MessageID == "" {
		m.MessageID = rand.Text() + "@" + m.From.domain()
	}
	if m.MessageID, err = bareID(m.MessageID); err != nil {
		return fmt.Errorf("the Message-ID %w", err)
	}
	if m.InReplyTo != "" {
		if m.InReplyTo, err = bareID(m.InReplyTo); err != nil {
			return fmt.Errorf("the In-Reply-To header %w", err)
		}
		if len(m.References) == 0 {
			m.References = []string{m.InReplyTo}
		}
	}
	m.References = slices.Clone(m.References)
	for i, id := range m.References {
		if m.References[i], err = bareID(id); err != nil {
			return fmt.Errorf("entry %d of References %w", i+1, err)
		}
	}
	return nil
}

func bareID(id string) (string, error) {
	id = strings.TrimSuffix(strings.TrimPrefix(id, "<"), ">")
	if err := checkBracketed(id); err != nil {
		return "", err
	}
	if left, right, _ := strings.Cut(id, "@"); left == "" || right == "" {
		return "", errors.New("must have the form left@right")
	}
	return id, nil
}

func prepareUnsubscribe(m *Message) error {
	if m.UnsubscribeURL == "" {
		return nil
	}
	if err := checkBracketed(m.UnsubscribeURL); err != nil {
		return fmt.Errorf("the unsubscribe URL %w", err)
	}
	link, err := url.Parse(m.UnsubscribeURL)
	if err != nil || link.Host == "" || link.Scheme != "https" && link.Scheme != "http" {
		return errors.New("the unsubscribe URL must start with https:// or http://")
	}
	m.UnsubscribeURL = link.Scheme + m.UnsubscribeURL[len(link.Scheme):] // In lower case.
	return nil
}
