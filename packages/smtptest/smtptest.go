// Package smtptest runs a real SMTP server on loopback for the length of a test.
//
//	server := smtptest.Start(t, smtptest.Options{})
//	// Send to server.URL(), then:
//	text := server.Wait(1)[0].Text
package smtptest

import (
	"crypto/tls"
	"io"
	"log"
	"net"
	"net/url"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/emersion/go-smtp"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailtest"
)

// The server's one account. The password has the signs that a URL must encode.
const (
	Username = "mailer@example.com"
	Password = "s3cr/et:@ #?%+é"
)

// Security is how connections are encrypted.
type Security int

// With StartTLS, the server offers to sign in only once the connection is encrypted.
const (
	StartTLS Security = iota
	ImplicitTLS
	Plain
)

// Options are by default STARTTLS, sign-in required, and every extension.
type Options struct {
	Security Security
	// NoAuth makes a catcher, which offers no sign-in and needs none.
	NoAuth bool
	// Mechanisms are by default PLAIN, LOGIN and CRAM-MD5.
	Mechanisms []string
	// NoExtensions turns SMTPUTF8 and DSN off.
	NoExtensions bool
	// Unknown recipients are refused with 550.
	Unknown []string
}

// Message is an accepted mail, and how it came.
type Message struct {
	emailtest.Mail
	Data []byte
	// Hello and Sender are the arguments of EHLO and MAIL FROM.
	Hello, Sender string
	// Mechanism is empty without a sign-in.
	Mechanism string
	TLS, UTF8 bool
	// Return and Notify are the DSN parameters.
	Return string
	Notify []string
}

// Server is safe for concurrent use.
type Server struct {
	// Addr is 127.0.0.1 and a port.
	Addr string
	// CAFile holds the server's certificate, which is for 127.0.0.1, localhost and mail.test.
	CAFile string

	t       testing.TB
	options Options
	tls     *tls.Config

	mutex       sync.Mutex
	listener    net.Listener
	connections []net.Conn
	signIns     int
	messages    []Message
	code        int
	reason      string
	stalled     bool
}

// Start runs a server until the test ends.
func Start(t testing.TB, options Options) *Server {
	t.Helper()
	s := &Server{Addr: "127.0.0.1:0", t: t, options: options}
	s.tls, s.CAFile = certificate(t)
	s.Resume()
	s.Addr = s.listener.Addr().String()
	t.Cleanup(s.Stop)
	return s
}

// URL is the SMTP driver's URL for this server, with the account and ca_file where they apply.
func (s *Server) URL() string {
	target := url.URL{Scheme: "smtp", Host: s.Addr}
	if s.options.Security == ImplicitTLS {
		target.Scheme = "smtps"
	}
	if !s.options.NoAuth {
		target.User = url.UserPassword(Username, Password)
	}
	if s.options.Security != Plain {
		target.RawQuery = "ca_file=" + url.PathEscape(s.CAFile)
	}
	return target.String()
}

// Stop drops every connection and refuses new ones.
func (s *Server) Stop() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.listener != nil {
		s.listener.Close()
		s.listener = nil
	}
	for _, connection := range s.connections {
		connection.Close()
	}
}

// Resume brings a stopped server back on the same port, with the messages it had.
func (s *Server) Resume() {
	s.t.Helper()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.listener != nil {
		return
	}
	listener, err := net.Listen("tcp", s.Addr)
	if err != nil {
		s.t.Fatalf("smtptest: %v", err)
	}
	s.listener, listener = listener, tracked{listener, s}
	server := smtp.NewServer(smtp.BackendFunc(s.newSession))
	server.Domain, server.ErrorLog = "mail.test", log.New(io.Discard, "", 0)
	server.EnableSMTPUTF8, server.EnableDSN = !s.options.NoExtensions, !s.options.NoExtensions
	switch s.options.Security {
	case StartTLS:
		server.TLSConfig = s.tls
	case ImplicitTLS:
		listener = tls.NewListener(listener, s.tls)
	case Plain:
		server.AllowInsecureAuth = true
	}
	go func() { _ = server.Serve(listener) }() // It ends with the listener.
}

// Fail answers every later message with a 4xx or 5xx code, until Accept.
func (s *Server) Fail(code int, reason string) { s.behave(code, reason, false) }

// Stall leaves every later message without an answer, until Accept.
func (s *Server) Stall() { s.behave(0, "", true) }

// Accept undoes Fail and Stall.
func (s *Server) Accept() { s.behave(0, "", false) }

func (s *Server) behave(code int, reason string, stalled bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.code, s.reason, s.stalled = code, reason, stalled
}

// Messages returns the mail accepted so far, oldest first.
func (s *Server) Messages() []Message {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.Clone(s.messages)
}

// Wait returns Messages once there are at least count, or fails the test after 30 seconds.
func (s *Server) Wait(count int) []Message {
	s.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); len(s.Messages()) < count; time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			s.t.Fatalf("smtptest: %d messages arrived, want %d", len(s.Messages()), count)
		}
	}
	return s.Messages()
}

// Connections counts the connections so far, closed ones too.
func (s *Server) Connections() int {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return len(s.connections)
}

// SignIns counts the attempts to sign in.
func (s *Server) SignIns() int {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.signIns
}

// tracked lets Stop drop connections, as a crash would.
type tracked struct {
	net.Listener
	server *Server
}

func (l tracked) Accept() (net.Conn, error) {
	connection, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	l.server.mutex.Lock()
	defer l.server.mutex.Unlock()
	if l.server.listener != l.Listener {
		connection.Close()
		return nil, net.ErrClosed
	}
	l.server.connections = append(l.server.connections, connection)
	return connection, nil
}
