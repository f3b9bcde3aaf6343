package config

import (
	"errors"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
)

const logDriver = "log:"

// Delivers reports whether mail goes anywhere but the log.
func (e Email) Delivers() bool { return e.DriverURL != logDriver || len(e.ByDomain) > 0 }

func setEmailDomains(c *Config, value string) error {
	c.Email.ByDomain = map[string]string{}
	// Not at commas, which a driver's options may hold.
	for pair := range strings.FieldsSeq(value) {
		domain, driverURL, _ := strings.Cut(pair, "=")
		if domain == "" || driverURL == "" || strings.ContainsAny(domain, ":/@") {
			return errors.New("must be DOMAIN=URL pairs, separated by spaces")
		}
		c.Email.ByDomain[strings.ToLower(domain)] = driverURL
	}
	return nil
}

func setEmailFrom(c *Config, value string) (err error) {
	if value == "" && c.Email.Delivers() {
		return errors.New("is missing: with a mail driver, say who mail is from")
	}
	if value == "" {
		value = "Pilcrow <pilcrow@localhost>"
	}
	if c.Email.From, err = email.ParseAddress(value); err != nil {
		return errors.New("must be an address, with or without a name: Pilcrow <cms@example.com>")
	}
	return nil
}
