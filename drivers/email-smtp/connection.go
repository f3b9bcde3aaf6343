package emailsmtp

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"os"
	"time"

	"github.com/wneessen/go-mail/smtp"
)

// briefTimeout bounds the exchanges that no message depends on.
const briefTimeout = 2 * time.Second

// connection is greeted, encrypted and signed in.
type connection struct {
	socket net.Conn
	client *smtp.Client
}

func connect(ctx context.Context, s *settings, dial dialFunc) (*connection, error) {
	dialing, cancel := context.WithTimeout(ctx, s.timeout)
	defer cancel()
	socket, err := dial(dialing, "tcp", s.address())
	if err != nil {
		return nil, err
	}
	c := &connection{socket: socket}
	return c, c.during(ctx, func() (err error) {
		var stream net.Conn = impatient{socket, s.timeout}
		if s.security == implicitTLS {
			stream = tls.Client(stream, s.tls)
		}
		if c.client, err = smtp.NewClient(stream, s.host); err != nil {
			return failure("the greeting", err)
		}
		if err := c.client.Hello(s.hello); err != nil {
			return failure("EHLO", err)
		}
		if err := encrypt(c.client, s); err != nil {
			return err
		}
		return signIn(c.client, s)
	})
}

// during runs an exchange. It closes the connection if that fails, or to interrupt it when ctx ends.
func (c *connection) during(ctx context.Context, exchange func() error) error {
	defer context.AfterFunc(ctx, func() { c.socket.Close() })()
	err := exchange()
	if err != nil {
		c.socket.Close()
	}
	return err
}

// alive finds out whether the server, or a router on the way, has dropped an idle connection.
func (c *connection) alive(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, briefTimeout)
	defer cancel()
	return c.during(ctx, c.client.Reset) == nil && ctx.Err() == nil
}

func (c *connection) quit() {
	ctx, cancel := context.WithTimeout(context.Background(), briefTimeout)
	defer cancel()
	_ = c.during(ctx, c.client.Quit) // It is closed either way.
}

// impatient limits each read and write, so that a large message may take long but silence may not.
type impatient struct {
	net.Conn
	timeout time.Duration
}

func (c impatient) Read(p []byte) (int, error)  { return c.within(c.Conn.Read, p) }
func (c impatient) Write(p []byte) (int, error) { return c.within(c.Conn.Write, p) }

func (c impatient) within(transfer func([]byte) (int, error), p []byte) (int, error) {
	if err := c.SetDeadline(time.Now().Add(c.timeout)); err != nil {
		return 0, err
	}
	n, err := transfer(p)
	if errors.Is(err, os.ErrDeadlineExceeded) {
		c.Close() // Or the client would wait as long again for each command it says goodbye with.
	}
	return n, err
}
