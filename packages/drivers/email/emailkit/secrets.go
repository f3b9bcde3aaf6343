package emailkit

import (
	"errors"
	"net/netip"
	"net/url"
	"strings"
)

// Redact hides secret in the text of err, because a server may quote what it was sent.
func Redact(err error, secret string) error {
	if err == nil || secret == "" {
		return err
	}
	return redacted{err, secret}
}

type redacted struct {
	cause  error
	secret string
}

func (r redacted) Error() string { return hide(r.cause.Error(), r.secret) }
func (r redacted) Unwrap() error { return r.cause }

func hide(text, secret string) string {
	if secret == "" {
		return text
	}
	return strings.ReplaceAll(text, secret, "[hidden]")
}

// IsLocal reports whether host is this machine, so that a secret may reach it without TLS.
func IsLocal(host string) bool {
	address, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && address.Unmap().IsLoopback()
}

// Key returns the key of a URL of the form scheme://KEY.
func Key(target *url.URL) (string, error) {
	form := target.Scheme + "://KEY"
	switch {
	case target.User != nil || strings.Trim(target.Path, "/") != "" || target.Opaque != "":
		return "", errors.New("the URL must have the form " + form)
	case target.Host == "":
		return "", errors.New("the API key is missing: " + form)
	}
	return target.Host, nil
}
