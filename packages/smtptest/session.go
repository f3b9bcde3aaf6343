package smtptest

import (
	"io"
	"slices"

	"github.com/emersion/go-smtp"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailtest"
)

type session struct {
	server     *Server
	connection *smtp.Conn
	mechanism  string
	message    Message
}

func (s *Server) newSession(connection *smtp.Conn) (smtp.Session, error) {
	return &session{server: s, connection: connection}, nil
}

func (s *session) Mail(from string, options *smtp.MailOptions) error {
	if s.mechanism == "" && !s.server.options.NoAuth {
		return &smtp.SMTPError{Code: 530, Message: "Authentication required"}
	}
	_, encrypted := s.connection.TLSConnectionState()
	s.message = Message{
		Hello: s.connection.Hostname(), Sender: from, Mechanism: s.mechanism,
		TLS: encrypted, UTF8: options.UTF8, Return: string(options.Return),
	}
	return nil
}

func (s *session) Rcpt(to string, options *smtp.RcptOptions) error {
	if slices.Contains(s.server.options.Unknown, to) {
		return &smtp.SMTPError{Code: 550, Message: "No such mailbox"}
	}
	s.message.Recipients = append(s.message.Recipients, to)
	s.message.Notify = nil
	for _, event := range options.Notify {
		s.message.Notify = append(s.message.Notify, string(event))
	}
	return nil
}

func (s *session) Data(body io.Reader) (err error) {
	message, server := s.message, s.server
	if message.Data, err = io.ReadAll(body); err != nil {
		return err
	}
	if message.Mail, err = emailtest.ParseMIME(message.Data, message.Recipients); err != nil {
		return err
	}
	server.mutex.Lock()
	code, reason, stalled := server.code, server.reason, server.stalled
	if code == 0 && !stalled {
		server.messages = append(server.messages, message)
	}
	server.mutex.Unlock()
	if stalled {
		<-server.t.Context().Done()
		return io.ErrUnexpectedEOF
	}
	if code != 0 {
		return &smtp.SMTPError{Code: code, Message: reason}
	}
	return nil
}

func (s *session) Reset()        { s.message = Message{} }
func (s *session) Logout() error { return nil }
