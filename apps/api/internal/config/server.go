package config

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"strconv"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/safehttp"
)

const minSecretLength = 16

func setAddr(c *Config, value string) error {
	host, port, err := splitAddr(value)
	if err != nil {
		return err
	}
	if host == "" || net.ParseIP(host).IsUnspecified() {
		host = "localhost"
	}
	c.Addr = value
	c.PublicURL, _ = parseOrigin("http://" + net.JoinHostPort(host, port))
	return nil
}

func setDatabase(c *Config, value string) error {
	if value != "" && !strings.HasPrefix(value, "postgres://") && !strings.HasPrefix(value, "postgresql://") {
		return errors.New("must begin with postgres://, or be left out for SQLite")
	}
	c.DatabaseURL = value
	return nil
}

func setPublicURL(c *Config, value string) (err error) {
	if value != "" {
		c.PublicURL, err = parseOrigin(value)
	}
	return err
}

// parseOrigin spells an origin as browsers do.
func parseOrigin(value string) (string, error) {
	origin, err := url.Parse(strings.ToLower(strings.TrimSuffix(value, "/")))
	if err != nil || origin.Scheme != "http" && origin.Scheme != "https" || origin.Hostname() == "" || strings.Contains(value, "*") ||
		*origin != (url.URL{Scheme: origin.Scheme, Host: origin.Host}) {
		return "", errors.New("must be an origin with no path, such as https://cms.example.com")
	}
	return strings.TrimSuffix(origin.String(), map[string]string{"http": ":80", "https": ":443"}[origin.Scheme]), nil
}

func setSecret(c *Config, value string) error {
	if c.Secret = value; value != "" && len(value) < minSecretLength {
		return fmt.Errorf("must be at least %d characters long, and random", minSecretLength)
	}
	return nil
}

func setLogLevel(c *Config, value string) error {
	if c.LogLevel.UnmarshalText([]byte(value)) != nil {
		return errors.New("must be debug, info, warn or error")
	}
	return nil
}

func setTrustedProxies(c *Config, value string) error {
	for _, item := range list(value) {
		if address, err := netip.ParseAddr(item); err == nil {
			item = netip.PrefixFrom(address, address.BitLen()).String()
		}
		_, network, err := net.ParseCIDR(item)
		if err != nil {
			return errors.New("must be addresses or ranges, such as 127.0.0.1,10.0.0.0/8")
		}
		c.TrustedProxies = append(c.TrustedProxies, network)
	}
	return nil
}

func setCORSOrigins(c *Config, value string) error {
	for _, item := range list(value) {
		origin, err := parseOrigin(item)
		if err != nil {
			return errors.New("must be origins with no path or wildcard, such as https://app.example.com")
		}
		c.CORSOrigins = append(c.CORSOrigins, origin)
	}
	return nil
}

func megabytes(target func(*Config) *int64) func(*Config, string) error {
	return func(c *Config, value string) error {
		count, err := strconv.ParseUint(value, 10, 20)
		if *target(c) = int64(count) << 20; err != nil || count == 0 {
			return errors.New("must be a number of megabytes")
		}
		return nil
	}
}

func setCache(c *Config, value string) error {
	megabytes, err := strconv.ParseUint(value, 10, 20)
	if c.CacheBytes = megabytes << 20; err != nil {
		return errors.New("must be a number of megabytes, or 0 for no cache")
	}
	return nil
}

func setCDNSeconds(c *Config, value string) error {
	seconds, err := strconv.ParseUint(value, 10, 30)
	if c.CDNSeconds = int(seconds); err != nil {
		return errors.New("must be a number of seconds")
	}
	return nil
}

func setOutboundAllow(c *Config, value string) (err error) {
	if c.OutboundAllow, err = safehttp.ParseAllow(value); err != nil {
		return errors.New("must be host:port pairs, separated by commas")
	}
	return nil
}

func setSandboxes(c *Config, value string) (err error) {
	if c.Sandboxes, err = strconv.Atoi(value); err != nil || c.Sandboxes < 1 {
		return errors.New("must be a whole number, at least 1")
	}
	return nil
}
