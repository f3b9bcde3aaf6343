package email

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	// Encoding adds a third, which keeps a message under the 25 MB that most servers take.
	maxMessageBytes = 16 << 20
	maxRecipients   = 50
	maxAttachments  = 100
	maxReferences   = 100
	// A header's line ends at 998 bytes, and has to hold the header's name too.
	maxHeaderBytes  = 900
	maxNameBytes    = 255
	maxAddressBytes = 254
)

// checkLine refuses what cannot stand in a header. Its error continues a sentence.
func checkLine(value string, maxBytes int) error {
	switch {
	case len(value) > maxBytes:
		return fmt.Errorf("is longer than %d bytes", maxBytes)
	case strings.ContainsAny(value, "\r\n\u0085\u2028\u2029"):
		return errors.New("contains a line break")
	case strings.ContainsFunc(value, func(r rune) bool { return r != '\t' && unicode.IsControl(r) }):
		return errors.New("contains a control character")
	}
	return checkText(value)
}

func checkText(value string) error {
	switch {
	case !utf8.ValidString(value):
		return errors.New("is not valid UTF-8")
	case strings.ContainsRune(value, 0):
		return errors.New("contains a NUL character")
	}
	return nil
}

// checkBracketed refuses what cannot stand between the angle brackets of a header.
func checkBracketed(value string) error {
	if err := checkLine(value, maxHeaderBytes); err != nil {
		return err
	}
	if !isASCII(value) || strings.ContainsAny(value, " \t<>\"") {
		return errors.New("must be ASCII with no spaces, quotes or angle brackets")
	}
	return nil
}

func checkSize(m Message) error {
	size := len(m.Text) + len(m.HTML)
	for _, attachment := range m.Attachments {
		size += len(attachment.Data)
	}
	if m.Invite != nil {
		size += len(m.Invite.Description)
	}
	recipients := len(m.To) + len(m.Cc) + len(m.Bcc)
	switch {
	case size > maxMessageBytes:
		return fmt.Errorf("the text, HTML and attachments are %d bytes; the limit is %d MiB", size, maxMessageBytes>>20)
	case recipients > maxRecipients:
		return fmt.Errorf("there are %d recipients; the limit is %d", recipients, maxRecipients)
	case len(m.ReplyTo) > maxRecipients:
		return fmt.Errorf("there are %d Reply-To addresses; the limit is %d", len(m.ReplyTo), maxRecipients)
	case len(m.Attachments) > maxAttachments:
		return fmt.Errorf("there are %d attachments; the limit is %d", len(m.Attachments), maxAttachments)
	case len(m.References) > maxReferences:
		return fmt.Errorf("there are %d References; the limit is %d", len(m.References), maxReferences)
	}
	return nil
}

// singleSpaced evens out the spaces and tabs that folding a header would not keep.
func singleSpaced(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || r == '\t' }), " ")
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
}
