package apitest

import (
	"regexp"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/smtptest"
	"github.com/pilcrow-cms/pilcrow/shared/db"
	"github.com/pilcrow-cms/pilcrow/shared/db/dbtest"
)

// Inbox is a real SMTP server, with STARTTLS and a password, that gets all of an installation's mail.
type Inbox struct {
	*smtptest.Server
	t    testing.TB
	read int
}

// WithMail is OnBoth with an inbox, and with jobs running.
func WithMail(t *testing.T, test func(*testing.T, *Server, *Inbox)) {
	dbtest.OnBoth(t, func(t *testing.T, at db.Location) {
		inbox := &Inbox{Server: smtptest.Start(t, smtptest.Options{}), t: t}
		s := Open(t, at, Settings{"email": inbox.URL(), "email-from": "Pilcrow <cms@example.com>"})
		s.StartJobs()
		test(t, s, inbox)
	})
}

// Next waits for the next message.
func (in *Inbox) Next() smtptest.Message {
	in.t.Helper()
	in.read++
	return in.Wait(in.read)[in.read-1]
}

// Token waits for the next message, which must be for this address alone, and returns the token of its link.
func (in *Inbox) Token(to string) string {
	in.t.Helper()
	message := in.Next()
	link := regexp.MustCompile(regexp.QuoteMeta(Origin) + `/auth/link\?token=(\S+)`).FindStringSubmatch(message.Text)
	if link == nil || len(message.Recipients) != 1 || message.Recipients[0] != to {
		in.t.Fatalf("want a link for %s, and got for %v:\n%s", to, message.Recipients, message.Text)
	}
	return link[1]
}
