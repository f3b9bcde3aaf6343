// Package config reads the flags and the environment, once, into typed values.
package config

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"strconv"
	"strings"
)

// Config is how this process runs. It does not change after Load.
type Config struct {
	Addr    string
	DataDir string
	// DatabaseURL is PostgreSQL's, and empty for SQLite in DataDir.
	DatabaseURL string
	// PublicURL is the origin that people reach the server at, with no trailing slash.
	PublicURL string
	LogLevel  slog.Level
}

// Setting is one flag, and the variable of the same name.
type Setting struct {
	Flag    string
	Default string
	Help    string
	apply   func(c *Config, value string) error
}

// Variable is the setting's name in the environment.
func (s Setting) Variable() string {
	return "PILCROW_" + strings.ToUpper(strings.ReplaceAll(s.Flag, "-", "_"))
}

// Settings lists every setting, in the order they are read.
func Settings() []Setting {
	return []Setting{
		{"addr", "127.0.0.1:3000", "the address to listen on", setAddr},
		{"data", "./pilcrow-data", "the data directory", func(c *Config, value string) error { c.DataDir = value; return nil }},
		{"db", "", "a postgres:// URL, instead of SQLite in the data directory", setDatabase},
		{"url", "", "the public origin, if it is not the address", setPublicURL},
		{"log", "info", "the least level to log: debug, info, warn or error", setLogLevel},
	}
}

// Load reads each setting through lookup, which returns "" for one that is not given.
// It reports every bad one at once, and never repeats a value, which may be a secret.
func Load(lookup func(Setting) string) (Config, error) {
	var config Config
	var faults []error
	for _, setting := range Settings() {
		if err := setting.apply(&config, cmp.Or(strings.TrimSpace(lookup(setting)), setting.Default)); err != nil {
			faults = append(faults, fmt.Errorf("%s (--%s) %w", setting.Variable(), setting.Flag, err))
		}
	}
	return config, errors.Join(faults...)
}

func setAddr(c *Config, value string) error {
	host, port, err := net.SplitHostPort(value)
	if _, badPort := strconv.ParseUint(port, 10, 16); err != nil || badPort != nil {
		return errors.New("must be host:port, such as 127.0.0.1:3000 or :8080")
	}
	if host == "" || net.ParseIP(host).IsUnspecified() {
		host = "localhost"
	}
	c.Addr, c.PublicURL = value, "http://"+net.JoinHostPort(host, port)
	return nil
}

func setDatabase(c *Config, value string) error {
	if value != "" && !strings.HasPrefix(value, "postgres://") && !strings.HasPrefix(value, "postgresql://") {
		return errors.New("must begin with postgres://, or be left out for SQLite")
	}
	c.DatabaseURL = value
	return nil
}

func setPublicURL(c *Config, value string) error {
	if value == "" {
		return nil
	}
	origin, err := url.Parse(strings.TrimSuffix(value, "/"))
	if err != nil || origin.Scheme != "http" && origin.Scheme != "https" || origin.Hostname() == "" ||
		*origin != (url.URL{Scheme: origin.Scheme, Host: origin.Host}) {
		return errors.New("must be an origin with no path, such as https://cms.example.com")
	}
	c.PublicURL = strings.ToLower(origin.String())
	return nil
}

func setLogLevel(c *Config, value string) error {
	if c.LogLevel.UnmarshalText([]byte(value)) != nil {
		return errors.New("must be debug, info, warn or error")
	}
	return nil
}
