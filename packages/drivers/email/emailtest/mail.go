package emailtest

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"mime/quotedprintable"
	"net/mail"
	"net/textproto"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
)

// Mail is a message as a provider understood it.
type Mail struct {
	// Recipients are the addresses that it goes to, Bcc included.
	Recipients      []string
	From            email.Address
	To, Cc, ReplyTo []email.Address
	Subject         string
	// Text and HTML end their lines with \n.
	Text, HTML string
	Headers    map[string]string
	// Files are the attachments, the inline images and the invite.
	Files []email.Attachment
}

// ParseMIME reads MIME text with the standard library, and refuses lines that SMTP would not carry.
func ParseMIME(data []byte, recipients []string) (Mail, error) {
	for line := range bytes.SplitSeq(data, []byte("\r\n")) {
		if len(line) > 998 || bytes.ContainsAny(line, "\r\n") {
			return Mail{}, fmt.Errorf("a line is too long or has a bare CR or LF: %.80q", line)
		}
	}
	message, err := mail.ReadMessage(bytes.NewReader(data))
	if err != nil {
		return Mail{}, err
	}
	m := Mail{Recipients: recipients, Headers: map[string]string{}}
	for name, values := range message.Header {
		m.Headers[name] = strings.Join(values, "\n")
	}
	var errs [6]error
	var from []email.Address
	from, errs[0] = ParseAddresses(m.Headers["From"])
	if len(from) > 0 {
		m.From = from[0]
	}
	m.To, errs[1] = ParseAddresses(m.Headers["To"])
	m.Cc, errs[2] = ParseAddresses(m.Headers["Cc"])
	m.ReplyTo, errs[3] = ParseAddresses(m.Headers["Reply-To"])
	m.Subject, errs[4] = new(mime.WordDecoder).DecodeHeader(m.Headers["Subject"])
	errs[5] = m.readPart(textproto.MIMEHeader(message.Header), message.Body)
	return m, errors.Join(errs[:]...)
}

// ParseAddresses reads addresses in the form that a header has them.
func ParseAddresses(lists ...string) ([]email.Address, error) {
	joined := strings.Join(lists, ", ")
	if joined == "" {
		return nil, nil
	}
	parsed, err := mail.ParseAddressList(joined)
	var addresses []email.Address
	for _, address := range parsed {
		addresses = append(addresses, email.Address{Name: address.Name, Email: address.Address})
	}
	return addresses, err
}

func (m *Mail) readPart(header textproto.MIMEHeader, body io.Reader) error {
	mediaType, params, err := mime.ParseMediaType(header.Get("Content-Type"))
	if err != nil {
		return err
	}
	if strings.HasPrefix(mediaType, "multipart/") {
		return m.readParts(multipart.NewReader(body, params["boundary"]))
	}
	switch header.Get("Content-Transfer-Encoding") {
	case "base64":
		body = base64.NewDecoder(base64.StdEncoding, body)
	case "quoted-printable":
		body = quotedprintable.NewReader(body)
	}
	data, err := io.ReadAll(body)
	disposition, params, _ := mime.ParseMediaType(header.Get("Content-Disposition"))
	switch {
	case disposition == "" && mediaType == "text/plain":
		m.Text = strings.ReplaceAll(string(data), "\r\n", "\n")
	case disposition == "" && mediaType == "text/html":
		m.HTML = strings.ReplaceAll(string(data), "\r\n", "\n")
	default:
		m.Files = append(m.Files, email.Attachment{
			Filename: params["filename"], ContentType: header.Get("Content-Type"), Data: data,
			ContentID: strings.Trim(header.Get("Content-ID"), "<>"),
		})
	}
	return err
}

func (m *Mail) readParts(parts *multipart.Reader) error {
	for {
		part, err := parts.NextRawPart()
		if err == io.EOF { //nolint:errorlint // A wrapped EOF means that the last boundary is missing.
			return nil
		}
		if err == nil {
			err = m.readPart(part.Header, part)
		}
		if err != nil {
			return err
		}
	}
}
