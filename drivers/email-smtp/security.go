package emailsmtp

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/wneessen/go-mail/smtp"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailkit"
)

type security int

const (
	startTLSIfOffered security = iota
	startTLS
	implicitTLS
	noTLS
)

func (s *settings) readSecurity(options map[string]string) error {
	remote := !emailkit.IsLocal(s.host)
	switch choice := strings.ToLower(options["tls"]); {
	case choice == "implicit", choice == "" && (s.port == "465" || s.port == "2465"):
		s.security = implicitTLS
	case choice == "starttls", choice == "" && remote && (s.port == "587" || s.password != ""):
		s.security = startTLS
	case choice == "":
		s.security = startTLSIfOffered
	case choice != "off":
		return errors.New("tls must be implicit, starttls or off")
	case remote && s.password != "":
		return errors.New("tls=off would send the password in the clear to another machine")
	default:
		s.security = noTLS
	}
	s.tls = &tls.Config{ServerName: s.host, MinVersion: tls.VersionTLS12}
	if options["ca_file"] == "" {
		return nil
	}
	authorities, err := readPEM(options, "ca_file")
	if err != nil {
		return err
	}
	s.tls.RootCAs = x509.NewCertPool()
	if !s.tls.RootCAs.AppendCertsFromPEM(authorities) {
		return errors.New("ca_file holds no PEM certificate")
	}
	return nil
}

// readPEM leaves the path out of its errors, in case it is the key itself.
func readPEM(options map[string]string, name string) ([]byte, error) {
	data, err := os.ReadFile(options[name])
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s cannot be read: %w", name, pathError.Err)
	}
	return bytes.TrimPrefix(data, []byte("\ufeff")), err
}

func (s *settings) readAuth(options map[string]string) error {
	// CRAM-MD5 comes last: servers offer it even for accounts whose stored password cannot answer it.
	s.mechanisms = []string{"PLAIN", "LOGIN", "CRAM-MD5"}
	switch choice := strings.ToUpper(options["auth"]); {
	case choice == "":
	case !slices.Contains(s.mechanisms, choice):
		return errors.New("auth must be plain, login or cram-md5")
	case s.username == "":
		return errors.New("auth is set, but the user name and password are missing")
	default:
		s.mechanisms = []string{choice}
	}
	return nil
}

func encrypt(client *smtp.Client, s *settings) error {
	offered, _ := client.Extension("STARTTLS")
	switch {
	case s.security == implicitTLS || s.security == noTLS:
	case offered:
		return failure("STARTTLS", client.StartTLS(s.tls))
	case s.security == startTLS:
		return errors.New("it does not offer STARTTLS, so nothing was sent; a catcher needs a URL without a password, and tls=off on port 587")
	}
	return nil
}

func signIn(client *smtp.Client, s *settings) error {
	supported, list := client.Extension("AUTH")
	if s.username == "" || !supported && emailkit.IsLocal(s.host) {
		return nil
	}
	offered := strings.Fields(strings.ToUpper(list))
	for _, mechanism := range s.mechanisms {
		if slices.Contains(offered, mechanism) {
			// readSecurity has already settled whether this connection may carry a password.
			const allowPlain = true
			return failure("signing in", client.Auth(map[string]smtp.Auth{
				"PLAIN":    smtp.PlainAuth("", s.username, s.password, s.host, allowPlain),
				"LOGIN":    smtp.LoginAuth(s.username, s.password, s.host, allowPlain),
				"CRAM-MD5": smtp.CRAMMD5Auth(s.username, s.password),
			}[mechanism]))
		}
	}
	return fmt.Errorf("it offers none of %s to sign in with, only %q", strings.Join(s.mechanisms, ", "), offered)
}
