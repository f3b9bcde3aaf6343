package emailsmtp

import (
	"net/url"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
)

func TestPresets(t *testing.T) {
	type server struct {
		address, username, password string
		security                    security
	}
	for text, want := range map[string]server{
		"smtp://me@example.com:abcd%20efgh@gmail": {"smtp.gmail.com:587", "me@example.com", "abcdefgh", startTLS},
		"smtps://me@example.com:word@Gmail":       {"smtp.gmail.com:465", "me@example.com", "word", implicitTLS},
		"smtp://me@example.com:word@outlook":      {"smtp.office365.com:587", "me@example.com", "word", startTLS},
		"smtp://SG.Key@sendgrid":                  {"smtp.sendgrid.net:587", "apikey", "SG.Key", startTLS},
		"smtp://apikey:SG.Key@sendgrid:2525":      {"smtp.sendgrid.net:2525", "apikey", "SG.Key", startTLS},
	} {
		target, _ := url.Parse(text)
		s, err := readSettings(target)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		if got := (server{s.address(), s.username, s.password, s.security}); got != want {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestBadSettings(t *testing.T) {
	const base = "smtp://user:SECRET@mail.test"
	for text, want := range map[string]string{
		"smtp:mail.test":                             "host is missing",
		"smtp://gmail":                               "user name and password are missing",
		"smtp://:@mail.test":                         "user name and password are missing",
		"smtp://apikey@sendgrid":                     "password is missing",
		"smtp://mail.test?auth=login":                "user name and password are missing",
		"smtp://user:SECRET/x@mail.test":             "percent-encode",
		"smtp://user:25/SECRET@mail.test":            "percent-encode",
		"smtp://user:25#SECRET@mail.test":            "percent-encode",
		"smtp://user:25?SECRET@mail.test":            "percent-encode",
		"smtp://user:25?SECRET=x@mail.test":          "%3F",
		"smtp://user:x@y?SECRET=x@mail.test":         "%3F",
		"smtp://user:SECRET":                         "port",
		"smtps://user:SECRET@mail.test?tls=starttls": "tls",
		base + ":70000":                              "port",
		base + "/inbox":                              "no path",
		base + "?tls=off":                            "in the clear",
		base + "?tls=SECRET":                         "tls must be",
		base + "?auth=SECRET":                        "auth must be",
		base + "?timeout=30":                         "timeout must be",
		base + "?connections=0":                      "connections must be",
		base + "?hello=a%0D%0Ab":                     "hello must be",
		base + "?return_path=SECRET":                 "return_path must be",
		base + "?dsn=never,failure":                  "dsn must be",
		base + "?dsn=failure&dsn_return=all":         "dsn_return must be",
		base + "?dsn_return=full":                    "needs the option dsn",
		base + "?ca_file=SECRET":                     "ca_file cannot be read",
		base + "?ca_file=driver.go":                  "no PEM certificate",
		base + "?dkim_selector=s":                    "dkim_key_file, which is missing",
		base + "?dkim_domain=example.com":            "dkim_selector, which is missing",

		base + "?dkim_selector=s&dkim_key_file=SECRET":    "dkim_key_file cannot be read",
		base + "?dkim_selector=s&dkim_key_file=driver.go": "private key in PEM",
		base + "?dkim_selector=a%3Bb&dkim_key_file=x":     "dkim_selector must be",
	} {
		_, err := email.Open([]email.Driver{Driver()}, text, nil, email.Options{})
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "SECRET") {
			t.Errorf("%s: got %v, want %q and no secret", text, err, want)
		}
	}
}
