package emailsendgrid

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailtest"
)

const key = "SG.aB-c_1.XyZ"

// sendgrid follows SendGrid's OpenAPI document for POST /v3/mail/send, and its stated limitations.
func sendgrid() emailtest.API {
	return emailtest.API{
		URL:        func(baseURL string) string { return "sendgrid://" + key + "?base_url=" + baseURL },
		Secret:     key,
		Incomplete: map[string]string{"sendgrid://?region=eu": "key"},
		Read:       read,
		Succeed: func(w http.ResponseWriter) {
			w.Header().Set("X-Message-Id", "Qx7")
			w.WriteHeader(http.StatusAccepted)
		},
		Fail: func(w http.ResponseWriter, status int, reason string) {
			w.WriteHeader(status)
			_, _ = fmt.Fprintf(w, `{"errors":[{"message":%q,"field":null,"help":null}]}`, reason)
		},
	}
}

type mailSend struct {
	Personalizations []struct{ To, Cc, Bcc []email.Address }
	From             email.Address
	ReplyToList      []email.Address `json:"reply_to_list"`
	Subject          string
	Content          []struct{ Type, Value string }
	Headers          map[string]string
	Attachments      []struct {
		Content                     []byte
		Type, Filename, Disposition string
		ContentID                   string `json:"content_id"`
	}
	Tracking map[string]map[string]any `json:"tracking_settings"`
}

func read(r *http.Request) (mail emailtest.Mail, err error) {
	if r.Method != http.MethodPost || r.URL.Path != "/v3/mail/send" || r.Header.Get("Authorization") != "Bearer "+key {
		return mail, errors.New("wrong route or key")
	}
	var body mailSend
	strict := json.NewDecoder(r.Body)
	strict.DisallowUnknownFields()
	if err := strict.Decode(&body); err != nil || r.Header.Get("Content-Type") != "application/json" {
		return mail, fmt.Errorf("not the JSON of a message: %w", err)
	}
	if len(body.Personalizations) != 1 || len(body.Personalizations[0].To) == 0 || body.Subject == "" || len(body.Content) == 0 {
		return mail, errors.New("to, subject and content are required")
	}
	if body.Tracking["click_tracking"]["enable"] != false {
		return mail, errors.New("links would be rewritten")
	}
	mail = emailtest.Mail{From: body.From, ReplyTo: body.ReplyToList, Subject: body.Subject, Headers: body.Headers}
	err = errors.Join(body.readRecipients(&mail), body.readParts(&mail))
	return mail, err
}

func (b mailSend) readRecipients(mail *emailtest.Mail) error {
	lists := b.Personalizations[0]
	mail.To, mail.Cc = lists.To, lists.Cc
	for _, list := range [][]email.Address{lists.To, lists.Cc, lists.Bcc} {
		for i, recipient := range list {
			if name, err := strconv.Unquote(recipient.Name); err == nil {
				list[i].Name = name
			} else if strings.ContainsAny(recipient.Name, ",;") {
				return errors.New("a bare comma or semicolon in a name")
			}
			if slices.Contains(mail.Recipients, strings.ToLower(recipient.Email)) {
				return errors.New("a recipient is repeated")
			}
			mail.Recipients = append(mail.Recipients, strings.ToLower(recipient.Email))
		}
	}
	return nil
}

func (b mailSend) readParts(mail *emailtest.Mail) error {
	for i, part := range b.Content {
		if part.Value == "" || i > 1 || part.Type != []string{"text/plain", "text/html"}[i] {
			return errors.New("content must be text/plain, then text/html, and not empty")
		}
		*[]*string{&mail.Text, &mail.HTML}[i] = part.Value
	}
	for _, file := range b.Attachments {
		if !regexp.MustCompile(`^([^;]+|text/calendar; method=\w+)$`).MatchString(file.Type) {
			return errors.New("a semicolon in an attachment's type")
		}
		if len(file.Content) == 0 || (file.Disposition == "inline") != (file.ContentID != "") {
			return errors.New("an attachment needs content, and a content_id to be inline")
		}
		mail.Files = append(mail.Files, email.Attachment{Filename: file.Filename, ContentType: file.Type, Data: file.Content, ContentID: file.ContentID})
	}
	return nil
}

func TestConformance(t *testing.T) { emailtest.Run(t, Driver(), sendgrid().Start) }

func TestOnly202IsSuccess(t *testing.T) {
	api := sendgrid()
	receipt, err := emailtest.Open(t, Driver(), api.Start(t).URL).Send(t.Context(), emailtest.Message())
	if err != nil || receipt.ID != "Qx7" {
		t.Errorf("202: got %q, %v", receipt.ID, err)
	}
	api.Succeed = func(http.ResponseWriter) {}
	if _, err := emailtest.Open(t, Driver(), api.Start(t).URL).Send(t.Context(), emailtest.Message()); err == nil || email.IsPermanent(err) {
		t.Errorf("200: got %v, want a temporary failure", err)
	}
}
