package emailsmtp

import (
	"net/url"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailtest"
	"github.com/pilcrow-cms/pilcrow/packages/smtptest"
)

func TestEncryption(t *testing.T) {
	account := url.UserPassword(smtptest.Username, smtptest.Password).String() + "@"
	plain, catcher := smtptest.Options{Security: smtptest.Plain}, smtptest.Options{Security: smtptest.Plain, NoAuth: true}
	implicit := smtptest.Options{Security: smtptest.ImplicitTLS}
	for _, c := range []struct {
		name    string
		server  smtptest.Options
		url     string
		tls     bool
		failure string
	}{
		{name: "587 is STARTTLS", url: "smtp://" + account + "mail.test?CA", tls: true},
		{name: "465 is implicit", server: implicit, url: "smtp://" + account + "mail.test:465?CA", tls: true},
		{name: "implicit on any port", server: implicit, url: "smtp://" + account + "mail.test:9?tls=implicit&CA", tls: true},
		{name: "25 uses STARTTLS if offered", server: smtptest.Options{NoAuth: true}, url: "smtp://mail.test:25?CA", tls: true},
		{name: "off leaves an offer", server: smtptest.Options{NoAuth: true}, url: "smtp://mail.test:25?tls=off"},
		{name: "catcher in a container", server: catcher, url: "smtp://mailpit:1025"},
		{name: "local catcher that wants a password", server: plain, url: "smtp://" + account + "localhost:1025"},
		{name: "local catcher that wants none", server: catcher, url: "smtp://" + account + "[::1]:1025"},
		{name: "no password in the clear", server: plain, url: "smtp://" + account + "mail.test:25", failure: "does not offer STARTTLS"},
		{name: "nor with CRAM-MD5", server: plain, url: "smtp://" + account + "mail.test:25?auth=cram-md5", failure: "does not offer STARTTLS"},
		{name: "nor to a lookalike", server: plain, url: "smtp://" + account + "localhost.test:25", failure: "does not offer STARTTLS"},
		{name: "587 insists", server: catcher, url: "smtp://mail.test:587", failure: "does not offer STARTTLS"},
		{name: "starttls insists", server: catcher, url: "smtp://localhost:25?tls=starttls", failure: "does not offer STARTTLS"},
		{name: "unknown authority", url: "smtp://" + account + "mail.test", failure: "ca_file"},
		{name: "unknown authority, implicit", server: implicit, url: "smtps://" + account + "mail.test", failure: "ca_file"},
		{name: "another host's certificate", url: "smtp://" + account + "other.test?CA", failure: "not other.test"},
		{name: "remote server with no sign-in", server: smtptest.Options{NoAuth: true}, url: "smtp://" + account + "mail.test?CA", failure: "offers none"},
	} {
		t.Run(c.name, func(t *testing.T) {
			server := smtptest.Start(t, c.server)
			mailer := openAt(t, server, strings.Replace(c.url, "CA", "ca_file="+url.PathEscape(server.CAFile), 1))
			if c.failure == "" {
				if got := send(t, mailer, server, emailtest.Message()); got.TLS != c.tls {
					t.Errorf("TLS is %t, want %t", got.TLS, c.tls)
				}
				return
			}
			wantFailure(t, mailer, emailtest.Message(), c.failure, false)
			if server.SignIns() > 0 || len(server.Messages()) > 0 {
				t.Errorf("the server saw %d sign-ins and %d messages", server.SignIns(), len(server.Messages()))
			}
		})
	}
}

func TestMechanisms(t *testing.T) {
	for _, mechanism := range []string{"PLAIN", "LOGIN", "CRAM-MD5"} {
		t.Run(mechanism, func(t *testing.T) {
			only, all := smtptest.Start(t, smtptest.Options{Mechanisms: []string{mechanism}}), smtptest.Start(t, smtptest.Options{})
			for server, target := range map[*smtptest.Server]string{only: only.URL(), all: all.URL() + "&auth=" + strings.ToLower(mechanism)} {
				if got := send(t, emailtest.Open(t, Driver(), target), server, emailtest.Message()); got.Mechanism != mechanism {
					t.Errorf("signed in with %q", got.Mechanism)
				}
			}
			wrong := emailtest.Open(t, Driver(), strings.Replace(only.URL(), "s3cr", "wrong", 1))
			wantFailure(t, wrong, emailtest.Message(), "signing in: 535", true)
		})
	}
}
