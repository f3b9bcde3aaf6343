package emailsmtp

import (
	"context"
	"net"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailtest"
	"github.com/pilcrow-cms/pilcrow/packages/smtptest"
)

func TestConformanceConcurrently(t *testing.T) {
	for name, options := range map[string]smtptest.Options{
		"STARTTLS":     {},
		"implicit TLS": {Security: smtptest.ImplicitTLS},
		"catcher":      {Security: smtptest.Plain, NoAuth: true, NoExtensions: true},
	} {
		t.Run(name, func(t *testing.T) {
			emailtest.Run(t, Driver(), func(t *testing.T) emailtest.Provider { return provider(smtptest.Start(t, options), !options.NoAuth) })
		})
	}
}

func provider(server *smtptest.Server, hasAccount bool) emailtest.Provider {
	p := emailtest.Provider{
		URL:        server.URL(),
		Incomplete: map[string]string{"smtp://": "host", "smtp://user@localhost": "password", "smtps://:word@localhost": "user name"},
		Contacts:   server.Connections,
		Received: func() (received []emailtest.Mail) {
			for _, message := range server.Messages() {
				received = append(received, message.Mail)
			}
			return received
		},
	}
	if hasAccount {
		p.Secret = smtptest.Password
	}
	p.Behave = func(behaviour emailtest.Behaviour) {
		switch behaviour {
		case emailtest.Accept:
			server.Resume()
			server.Accept()
		case emailtest.Defer:
			server.Fail(451, emailtest.Reason+" "+p.Secret)
		case emailtest.Refuse:
			server.Fail(550, emailtest.Reason+" "+p.Secret)
		case emailtest.Hang:
			server.Stall()
		case emailtest.Disconnect:
			server.Stop()
		}
	}
	return p
}

// openAt connects to server whatever host url names, so that the driver can take it for another machine.
func openAt(t *testing.T, server *smtptest.Server, url string) *email.Mailer {
	t.Helper()
	return emailtest.Open(t, driverOver(func(ctx context.Context, network, _ string) (net.Conn, error) {
		return new(net.Dialer).DialContext(ctx, network, server.Addr)
	}), url)
}

func send(t *testing.T, mailer *email.Mailer, server *smtptest.Server, message email.Message) smtptest.Message {
	t.Helper()
	if _, err := mailer.Send(t.Context(), message); err != nil {
		t.Fatal(err)
	}
	messages := server.Messages()
	return messages[len(messages)-1]
}

func wantFailure(t *testing.T, mailer *email.Mailer, message email.Message, words string, permanent bool) {
	t.Helper()
	_, err := mailer.Send(t.Context(), message)
	if err == nil || !strings.Contains(err.Error(), words) || email.IsPermanent(err) != permanent {
		t.Errorf("got %v (permanent: %t), want %q (permanent: %t)", err, email.IsPermanent(err), words, permanent)
	}
}
