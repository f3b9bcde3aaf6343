package emailsmtp

import (
	"cmp"
	"crypto/tls"
	"errors"
	"net"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailkit"
)

type settings struct {
	host, port         string
	username, password string
	mechanisms         []string
	security           security
	tls                *tls.Config
	hello, returnPath  string
	timeout            time.Duration
	connections        int
	// dsnNotify and dsnReturn are as SMTP spells them.
	dsnNotify, dsnReturn string
	dkim                 *dkimKey
}

func (s *settings) address() string { return net.JoinHostPort(s.host, s.port) }

func readSettings(target *url.URL) (*settings, error) {
	options, err := emailkit.Options(target, "tls", "ca_file", "auth", "hello", "timeout", "connections",
		"return_path", "dsn", "dsn_return", "dkim_selector", "dkim_key_file", "dkim_domain")
	if err != nil {
		return nil, err
	}
	s := &settings{}
	if err := s.readServer(target); err != nil {
		return nil, err
	}
	if target.Scheme == "smtps" {
		if options["tls"] != "" {
			return nil, errors.New("the option tls goes with smtp://, because smtps:// is always implicit TLS")
		}
		options["tls"] = "implicit"
	}
	for _, read := range []func(map[string]string) error{s.readSecurity, s.readAuth, s.readLimits, s.readEnvelope, s.readDSN, s.readDKIM} {
		if err := read(options); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *settings) readServer(target *url.URL) error {
	s.host, s.username = target.Hostname(), target.User.Username()
	s.password, _ = target.User.Password()
	s.port = cmp.Or(target.Port(), map[string]string{"smtp": "587", "smtps": "465"}[target.Scheme])
	isPreset := s.applyPreset()
	port, err := strconv.ParseUint(s.port, 10, 16)
	switch {
	case s.host == "":
		return errors.New("the host is missing: smtp://USER:PASSWORD@HOST:PORT")
	case err != nil || port == 0:
		return errors.New("the port must be between 1 and 65535")
	case strings.Trim(target.Path, "/") != "":
		return errors.New("the URL takes no path; write a / in the password as %2F")
	case s.username == "" && s.password == "" && (isPreset || target.User != nil):
		return errors.New("the user name and password are missing")
	case s.username == "" && s.password != "":
		return errors.New("the user name is missing")
	case s.username != "" && s.password == "":
		return errors.New("the password is missing")
	}
	return nil
}

// applyPreset turns a provider's name in the place of the host into its server.
func (s *settings) applyPreset() bool {
	switch strings.ToLower(s.host) {
	case "gmail":
		// Google shows an app password in groups of four.
		s.host, s.password = "smtp.gmail.com", strings.Join(strings.Fields(s.password), "")
	case "outlook":
		s.host = "smtp.office365.com"
	case "sendgrid":
		s.host = "smtp.sendgrid.net"
		if s.password == "" && s.username != "apikey" {
			s.username, s.password = "apikey", s.username
		}
	default:
		return false
	}
	return true
}

func (s *settings) readLimits(options map[string]string) (err error) {
	s.timeout, err = time.ParseDuration(cmp.Or(options["timeout"], "30s"))
	if err != nil || s.timeout <= 0 || s.timeout > time.Hour {
		return errors.New("timeout must be a duration like 30s, of an hour at most")
	}
	s.connections, err = strconv.Atoi(cmp.Or(options["connections"], "3"))
	if err != nil || s.connections < 1 || s.connections > 100 {
		return errors.New("connections must be a number from 1 to 100")
	}
	return nil
}

func (s *settings) readEnvelope(options map[string]string) error {
	if s.hello = options["hello"]; s.hello != "" && !isDomain(s.hello) {
		return errors.New("hello must be a host name")
	}
	machine, _ := os.Hostname()
	if !isDomain(machine) {
		machine = "localhost"
	}
	s.hello = cmp.Or(s.hello, machine)
	if text := options["return_path"]; text != "" {
		address, err := email.ParseAddress(text)
		if err != nil {
			return errors.New("return_path must be an email address")
		}
		s.returnPath = address.Email
	}
	return nil
}

func (s *settings) readDSN(options map[string]string) error {
	if options["dsn"] == "" {
		if options["dsn_return"] != "" {
			return errors.New("dsn_return needs the option dsn, which is missing")
		}
		return nil
	}
	s.dsnNotify = strings.ToUpper(options["dsn"])
	for event := range strings.SplitSeq(s.dsnNotify, ",") {
		if s.dsnNotify != "NEVER" && !slices.Contains([]string{"SUCCESS", "FAILURE", "DELAY"}, event) {
			return errors.New("dsn must be never, or any of success, failure and delay with commas between")
		}
	}
	s.dsnReturn = map[string]string{"": "HDRS", "headers": "HDRS", "full": "FULL"}[strings.ToLower(options["dsn_return"])]
	if s.dsnReturn == "" {
		return errors.New("dsn_return must be headers or full")
	}
	return nil
}

func isDomain(name string) bool {
	return name != "" && len(name) <= 253 && strings.Trim(strings.ToLower(name), "abcdefghijklmnopqrstuvwxyz0123456789.-_") == ""
}
