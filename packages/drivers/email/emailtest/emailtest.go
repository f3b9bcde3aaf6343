// Package emailtest checks an email driver against the port's contract.
package emailtest

import (
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
)

// Provider is a local stand-in for whatever a driver sends to. API builds one for an HTTP driver.
type Provider struct {
	// URL makes the driver send to this provider.
	URL string
	// Secret is the password or key in URL, if there is one.
	Secret string
	// Incomplete maps URLs that lack a setting to a word that their error must contain.
	Incomplete map[string]string
	// Received returns the mail accepted so far.
	Received func() []Mail
	// Behave sets how later messages are answered. It is nil for a driver that contacts nobody.
	Behave func(Behaviour)
	// Contacts counts the connections so far. It is nil for a driver that contacts nobody.
	Contacts func() int
	// TextOnly is for a driver that keeps nothing but recipients, subject and text.
	TextOnly bool
}

// Behaviour is how a Provider answers a message.
type Behaviour int

// A Provider starts with Accept. To Defer or Refuse, it gives Reason followed by its Secret.
const (
	Accept     Behaviour = iota
	Defer                // A temporary failure, such as SMTP 451 or HTTP 429.
	Refuse               // A permanent one, such as SMTP 550 or HTTP 400.
	Hang                 // No answer until the test ends.
	Disconnect           // The connection is refused or dropped.
)

// Reason is what a Provider says when it turns a message down.
const Reason = "turned down by the test"

// Run checks driver. Each case calls start for a new Provider.
func Run(t *testing.T, driver email.Driver, start func(*testing.T) Provider) {
	probe := start(t)
	always, whole, remote := true, !probe.TextOnly, probe.Behave != nil
	for _, c := range []struct {
		name    string
		applies bool
		run     func(*fixture)
	}{
		{"refuses an unknown option", always, unknownOption},
		{"names a missing setting", len(probe.Incomplete) > 0, missingSetting},
		{"contacts nobody on Open", probe.Contacts != nil, quietOpen},
		{"closes twice", always, closeTwice},
		{"delivers to To, Cc and Bcc", always, recipients},
		{"keeps text as it is", always, awkwardText},
		{"derives text from HTML", always, derivedText},
		{"delivers concurrent messages once each", always, concurrentSends},
		{"shows every address but Bcc", whole, addresses},
		{"keeps attachments and inline images", whole, attachments},
		{"carries an invite", whole, invite},
		{"carries threading and unsubscribe headers", whole, headers},
		{"reports a temporary failure and recovers", remote, deferred},
		{"reports a permanent failure and carries on", remote, refused},
		{"treats a lost connection as temporary", remote, disconnected},
		{"gives up when its context ends", remote, hung},
	} {
		if c.applies {
			t.Run(c.name, func(t *testing.T) {
				t.Parallel()
				c.run(newFixture(t, driver, start(t)))
			})
		}
	}
}
