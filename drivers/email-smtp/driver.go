// Package emailsmtp sends mail to an SMTP server: smtp://USER:PASSWORD@HOST:PORT, or smtps://.
package emailsmtp

import (
	"context"
	"fmt"
	"net"
	"net/url"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailkit"
)

// Driver returns the driver for the schemes smtp and smtps.
func Driver() email.Driver {
	return driverOver(new(net.Dialer).DialContext)
}

type dialFunc func(ctx context.Context, network, address string) (net.Conn, error)

func driverOver(dial dialFunc) email.Driver {
	return email.Driver{Schemes: []string{"smtp", "smtps"}, Open: func(target *url.URL, _ email.Options) (email.Sender, error) {
		settings, err := readSettings(target)
		if err != nil {
			return nil, err
		}
		return &sender{settings: settings, dial: dial, pool: newPool(settings.connections)}, nil
	}}
}

type sender struct {
	settings *settings
	dial     dialFunc
	pool     *pool
}

func (s *sender) Send(ctx context.Context, message email.Message) (email.Receipt, error) {
	data, err := email.Render(message)
	if err == nil && s.settings.dkim != nil {
		data, err = s.settings.dkim.sign(data, message.From)
	}
	if err != nil {
		return email.Receipt{}, email.Permanent(err)
	}
	// The timeout is for silence. This bounds a server that keeps talking.
	ctx, cancel := context.WithTimeout(ctx, 10*s.settings.timeout)
	defer cancel()
	if err := s.deliver(ctx, message, data); err != nil {
		if ctx.Err() != nil {
			err = ctx.Err() // Rather than the closed connection that it caused.
		}
		return email.Receipt{}, emailkit.Redact(fmt.Errorf("SMTP server %s: %w", s.settings.address(), err), s.settings.password)
	}
	return email.Receipt{ID: message.MessageID}, nil
}

func (s *sender) deliver(ctx context.Context, message email.Message, data []byte) error {
	c, err := s.pool.take(ctx)
	if err != nil {
		return err
	}
	var reusable *connection
	defer func() { s.pool.give(reusable) }()
	if c == nil || !c.alive(ctx) {
		if c, err = connect(ctx, s.settings, s.dial); err != nil {
			return err
		}
	}
	if err = c.during(ctx, func() error { return transact(c.client, s.settings, message, data) }); err == nil {
		reusable = c
	}
	return err
}

func (s *sender) Close() error {
	s.pool.close()
	return nil
}
