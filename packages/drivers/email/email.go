// Package email is the port for sending mail. An application sends through a
// Mailer, which checks each message and hands it to the Sender of a Driver.
package email

import (
	"context"
	"log/slog"
	"net/url"
)

// Driver is one way to send mail, chosen by the scheme of a URL.
type Driver struct {
	// Schemes are in lower case, for example "smtp" and "smtps".
	Schemes []string
	// Open contacts nobody. It refuses an unknown option, and half a configuration
	// by naming what is missing. Its errors never contain a password or a key.
	Open func(*url.URL, Options) (Sender, error)
}

// Options is what the application lends a driver.
type Options struct {
	// Logger may be nil for Open, which never passes nil on to a driver.
	Logger *slog.Logger
}

// Sender hands messages to a mail server or a provider. It is safe for concurrent use.
type Sender interface {
	// Send makes one attempt, and gives up when ctx ends. A driver's Send is given
	// only messages that went through Prepare. The caller tries again after any
	// error that is not marked Permanent. No error contains a password or a key.
	Send(ctx context.Context, message Message) (Receipt, error)
	// Close releases connections. It may be called more than once.
	Close() error
}

// Receipt says that a message was accepted, which is not yet to say delivered.
type Receipt struct {
	// ID finds the message in the provider's records: the provider's own
	// identifier where it gives one, otherwise the MessageID.
	ID string
}
