package emailresend

import (
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailtest"
)

const key = "re_AbC_123xyz"

// resend follows Resend's OpenAPI document for POST /emails, and its list of errors.
func resend() emailtest.API {
	return emailtest.API{
		URL:        func(baseURL string) string { return "resend://" + key + "?base_url=" + baseURL },
		Secret:     key,
		Incomplete: map[string]string{"resend://": "key", "resend:" + key: "resend://KEY", "resend://" + key + "@default": "resend://KEY"},
		Read:       read,
		Succeed:    func(w http.ResponseWriter) { _, _ = io.WriteString(w, `{"id":"5f0c-41d2"}`) },
		Fail: func(w http.ResponseWriter, status int, reason string) {
			fail(w, status, map[int]string{400: "validation_error", 429: "rate_limit_exceeded"}[status], reason)
		},
	}
}

func fail(w http.ResponseWriter, status int, name, reason string) {
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(map[string]any{"statusCode": status, "name": name, "message": reason})
}

func read(r *http.Request) (mail emailtest.Mail, err error) {
	var body struct {
		From, Subject, Text, HTML string
		To, Cc, Bcc               []string
		ReplyTo                   []string `json:"reply_to"`
		Headers                   map[string]string
		Attachments               []struct {
			Content  []byte
			Filename string
			Type     string `json:"content_type"`
			ID       string `json:"content_id"`
		}
	}
	decoder := json.NewDecoder(r.Body)
	decoder.DisallowUnknownFields()
	switch err := decoder.Decode(&body); {
	case err != nil:
		return mail, err
	case r.Method+" "+r.URL.Path != "POST /emails" || r.Header.Get("Content-Type") != "application/json":
		return mail, errors.New("no such route")
	case r.Header.Get("Authorization") != "Bearer "+key:
		return mail, errors.New("wrong key")
	case len(r.Header.Get("Idempotency-Key")) > 256:
		return mail, errors.New("the idempotency key is too long")
	case body.From == "" || body.Subject == "" || len(body.To) == 0 || len(body.To) > 50:
		return mail, errors.New("from, subject and 1 to 50 of to are required")
	}
	parse := func(texts ...string) []email.Address {
		addresses, problem := emailtest.ParseAddresses(texts...)
		err = errors.Join(err, problem)
		return addresses
	}
	mail = emailtest.Mail{
		From: append(parse(body.From), email.Address{})[0], To: parse(body.To...), Cc: parse(body.Cc...), ReplyTo: parse(body.ReplyTo...),
		Subject: body.Subject, Text: body.Text, HTML: body.HTML, Headers: body.Headers,
	}
	for _, recipient := range (email.Message{To: mail.To, Cc: mail.Cc, Bcc: parse(body.Bcc...)}).Recipients() {
		mail.Recipients = append(mail.Recipients, recipient.Email)
	}
	for _, a := range body.Attachments {
		mail.Files = append(mail.Files, email.Attachment{Filename: a.Filename, ContentType: a.Type, Data: a.Content, ContentID: a.ID})
	}
	return mail, err
}

func TestConformance(t *testing.T) { emailtest.Run(t, Driver(), resend().Start) }

func TestOnlyAnotherAttemptRepeatsTheIdempotencyKey(t *testing.T) {
	keys := make(chan string, 3)
	api := resend()
	api.Read = func(r *http.Request) (emailtest.Mail, error) {
		keys <- r.Header.Get("Idempotency-Key")
		return read(r)
	}
	mailer := emailtest.Open(t, Driver(), api.Start(t).URL)
	stored, _ := email.Prepare(emailtest.Message())
	for _, message := range []email.Message{stored, stored, emailtest.Message()} {
		if receipt, err := mailer.Send(t.Context(), message); err != nil || receipt.ID != "5f0c-41d2" {
			t.Fatalf("got %q, %v", receipt.ID, err)
		}
	}
	if first, again, other := <-keys, <-keys, <-keys; first != again || first == other {
		t.Errorf("the keys are %q, %q and %q", first, again, other)
	}
}

func TestDocumentedErrors(t *testing.T) {
	for name, c := range map[string]struct {
		status    int
		permanent bool
	}{
		"missing_api_key": {401, true}, "invalid_api_key": {403, true}, "invalid_idempotent_request": {409, true}, "missing_required_field": {422, true},
		"concurrent_idempotent_requests": {409, false}, "daily_quota_exceeded": {429, false}, "application_error": {500, false},
	} {
		api := resend()
		api.Succeed = func(w http.ResponseWriter) { fail(w, c.status, name, "no") }
		if _, err := emailtest.Open(t, Driver(), api.Start(t).URL).Send(t.Context(), emailtest.Message()); err == nil || email.IsPermanent(err) != c.permanent {
			t.Errorf("%s: got %v, want permanent to be %t", name, err, c.permanent)
		}
	}
}
