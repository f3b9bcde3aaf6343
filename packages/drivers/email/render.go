package email

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/emersion/go-message/textproto"
)

// Render prepares a message and returns it as MIME text, without Bcc. The text is
// ASCII unless an address has other letters before its @, which needs SMTPUTF8.
func Render(m Message) ([]byte, error) {
	m, err := Prepare(m)
	if err != nil {
		return nil, err
	}
	root := bodyOf(m)
	addHeaders(&root.header, m)
	var out bytes.Buffer
	if err := root.write(&out); err != nil {
		return nil, Permanent(fmt.Errorf("write the message as MIME: %w", err))
	}
	if !bytes.HasSuffix(out.Bytes(), []byte("\r\n")) {
		// SMTP would add a line break to the text. A soft one leaves it as it is.
		out.WriteString("=\r\n")
	}
	return out.Bytes(), nil
}

// addHeaders works from the bottom up, because each header goes above those before it.
func addHeaders(header *textproto.Header, m Message) {
	header.Set("MIME-Version", "1.0")
	extra := m.Headers()
	for _, name := range slices.Sorted(maps.Keys(extra)) {
		header.Set(name, extra[name])
	}
	header.Set("Date", m.Date.Format(time.RFC1123Z))
	if isASCII(m.Subject) && !strings.Contains(m.Subject, "=?") && m.Subject == singleSpaced(m.Subject) {
		header.Set("Subject", m.Subject)
	} else {
		header.Set("Subject", encodeWords(m.Subject))
	}
	setAddresses(header, "Reply-To", m.ReplyTo...)
	setAddresses(header, "Cc", m.Cc...)
	setAddresses(header, "To", m.To...)
	setAddresses(header, "From", m.From)
}

func setAddresses(header *textproto.Header, name string, addresses ...Address) {
	var texts []string
	for _, address := range addresses {
		texts = append(texts, address.String())
	}
	if len(texts) > 0 {
		header.Set(name, strings.Join(texts, ", "))
	}
}

// encodeWords writes text as RFC 2047 words. Package mime skips ASCII, even
// ASCII that a reader would mistake for such a word and decode.
func encodeWords(text string) string {
	const wordBytes = 39 // Keeps a word, after "Subject: ", within a line of 76.
	var words []string
	for text != "" {
		end := min(len(text), wordBytes)
		for end < len(text) && !utf8.RuneStart(text[end]) {
			end--
		}
		words = append(words, "=?utf-8?b?"+base64.StdEncoding.EncodeToString([]byte(text[:end]))+"?=")
		text = text[end:]
	}
	return strings.Join(words, " ")
}
