package emailmailgun

import (
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailtest"
)

const key = "0a1b2c3d-4e5f-6a7b"

// mailgun follows Mailgun's reference for POST /v3/{domain}/messages.mime.
func mailgun() emailtest.API {
	return emailtest.API{
		URL:    func(baseURL string) string { return "mailgun://" + key + "@mg.example.com?base_url=" + baseURL },
		Secret: key,
		Incomplete: map[string]string{
			"mailgun://" + key: "domain", "mailgun://" + key + "@": "domain", "mailgun://mg.example.com": "key", "mailgun://api:@mg.example.com": "key",
			"mailgun://mg.example.com@" + key: "domain",
		},
		Read: read,
		Succeed: func(w http.ResponseWriter) {
			_, _ = io.WriteString(w, `{"id":"<2030.1@mg.example.com>","message":"Queued. Thank you."}`)
		},
		Fail: func(w http.ResponseWriter, status int, reason string) {
			w.WriteHeader(status)
			_ = json.NewEncoder(w).Encode(map[string]string{"message": reason})
		},
	}
}

func read(r *http.Request) (emailtest.Mail, error) {
	file, _, err := r.FormFile("message")
	switch user, password, _ := r.BasicAuth(); {
	case r.Method != http.MethodPost || r.URL.Path != "/v3/mg.example.com/messages.mime":
		err = errors.New("no such route")
	case user != "api" || password != key:
		err = errors.New("wrong key")
	case r.FormValue("to") == "":
		err = errors.New("to parameter is missing")
	case r.FormValue("o:tracking-clicks") != "no":
		err = errors.New("links would be rewritten")
	}
	if err != nil {
		return emailtest.Mail{}, err
	}
	defer file.Close()
	data, _ := io.ReadAll(file)
	return emailtest.ParseMIME(data, r.MultipartForm.Value["to"])
}

func TestConformance(t *testing.T) { emailtest.Run(t, Driver(), mailgun().Start) }

func TestKeyAfterAPIAndReceipt(t *testing.T) {
	url := strings.Replace(mailgun().Start(t).URL, key, "api:"+key, 1)
	receipt, err := emailtest.Open(t, Driver(), url).Send(t.Context(), emailtest.Message())
	if err != nil || receipt.ID != "2030.1@mg.example.com" {
		t.Errorf("got %q, %v", receipt.ID, err)
	}
}

// Mailgun answers a wrong key in plain text.
func TestWrongKey(t *testing.T) {
	api := mailgun()
	api.Fail = func(w http.ResponseWriter, _ int, _ string) { http.Error(w, "Forbidden", http.StatusUnauthorized) }
	_, err := emailtest.Open(t, Driver(), strings.Replace(api.Start(t).URL, key, "other", 1)).Send(t.Context(), emailtest.Message())
	if !email.IsPermanent(err) || !strings.Contains(err.Error(), "401: Forbidden") {
		t.Errorf("got %v", err)
	}
}
