package config

import (
	"errors"
	"net"
	"net/url"
)

var errNoIssuer = errors.New("needs PILCROW_OIDC_ISSUER, which is missing")

func setIssuer(c *Config, value string) error {
	if c.OIDC.Issuer = value; value == "" {
		return nil
	}
	issuer, err := url.Parse(value)
	if err != nil || issuer.Hostname() == "" || issuer.Scheme != "https" && (issuer.Scheme != "http" || !isLoopback(issuer.Hostname())) {
		return errors.New("must be an https URL, or an http one on this machine")
	}
	return nil
}

func isLoopback(host string) bool { return host == "localhost" || net.ParseIP(host).IsLoopback() }

func setClientID(c *Config, value string) error {
	switch c.OIDC.ClientID = value; {
	case value == "" && c.OIDC.Issuer != "":
		return errors.New("is missing: an OpenID Connect provider needs it")
	case value != "" && c.OIDC.Issuer == "":
		return errNoIssuer
	default:
		return nil
	}
}

func setClientSecret(c *Config, value string) error {
	if c.OIDC.ClientSecret = value; value != "" && c.OIDC.Issuer == "" {
		return errNoIssuer
	}
	return nil
}
