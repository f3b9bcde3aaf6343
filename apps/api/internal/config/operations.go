package config

import (
	"errors"
	"net"
	"net/mail"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/net/http/httpguts"
)

// Capacity bounds what a process takes on.
type Capacity struct {
	MaxRequests               int
	DBConnections             int
	ReadTimeout, WriteTimeout time.Duration
	// Drain is how long a stopping process goes on serving while it says that it is not ready.
	Drain time.Duration
}

// Retention says how long records stay. Zero is for ever.
type Retention struct {
	Audit, Mail, Webhooks, Revisions time.Duration
	// RevisionCount is for each entry.
	RevisionCount int
}

// HTTPS is off when Addr is empty.
type HTTPS struct {
	Addr, Directory, Email string
}

// Telemetry is off where its addresses are empty.
type Telemetry struct {
	MetricsAddr string
	TracesURL   string
	// TracesHeaders go with each export.
	TracesHeaders map[string]string
	TracesPercent int
}

const day = 24 * time.Hour

func operationSettings() []Setting {
	return []Setting{
		{"redis", "", "a redis:// or rediss:// URL, through which nodes share rate limits", setRedis},
		{"db-connections", "20", "how many connections to PostgreSQL requests and jobs may have", between(4, 10_000, func(c *Config) *int { return &c.Capacity.DBConnections })},
		{"max-requests", "512", "how many requests may run at once, not counting those that the cache answers", between(2, 1_000_000, func(c *Config) *int { return &c.Capacity.MaxRequests })},
		{"read-timeout-seconds", "30", "how long a GET may take", span(1, 3600, time.Second, func(c *Config) *time.Duration { return &c.Capacity.ReadTimeout })},
		{"write-timeout-seconds", "600", "how long any other request may take", span(1, 86_400, time.Second, func(c *Config) *time.Duration { return &c.Capacity.WriteTimeout })},
		{"drain-seconds", "0", "how long to go on serving after SIGTERM while /readyz fails", span(0, 3600, time.Second, func(c *Config) *time.Duration { return &c.Capacity.Drain })},

		{"keep-audit-days", "0", "how long the audit log keeps a record; 0 for ever", days(func(c *Config) *time.Duration { return &c.Retention.Audit })},
		{"keep-mail-days", "0", "how long the mail log keeps one; 0 for ever", days(func(c *Config) *time.Duration { return &c.Retention.Mail })},
		{"keep-webhook-days", "30", "how long a webhook's delivery is kept; 0 for ever", days(func(c *Config) *time.Duration { return &c.Retention.Webhooks })},
		{"keep-revision-days", "0", "how long a revision is kept, unless it is live or the draft; 0 for ever", days(func(c *Config) *time.Duration { return &c.Retention.Revisions })},
		{"keep-revisions", "50", "how many revisions an entry keeps", between(2, 10_000, func(c *Config) *int { return &c.Retention.RevisionCount })},

		{"metrics-addr", "", "an address at which to serve /metrics, for Prometheus", optionalAddr(func(c *Config) *string { return &c.Telemetry.MetricsAddr })},
		{"traces-url", "", "where to send OpenTelemetry traces, by OTLP over HTTP", urlOf(func(c *Config) *string { return &c.Telemetry.TracesURL }, "http", "https")},
		{"traces-headers", "", "headers to send with them: NAME=VALUE, separated by commas", setTracesHeaders},
		{"traces-percent", "100", "how many of a hundred requests and jobs to trace", between(0, 100, func(c *Config) *int { return &c.Telemetry.TracesPercent })},

		{"https-addr", "", "an address at which to serve HTTPS, with certificates that are got automatically; this accepts their issuer's terms", setHTTPSAddr},
		{"https-directory", "https://acme-v02.api.letsencrypt.org/directory", "the issuer's ACME directory", urlOf(func(c *Config) *string { return &c.HTTPS.Directory }, "https")},
		{"https-email", "", "where the issuer may write to", setHTTPSEmail},
	}
}

func span(least, most int, unit time.Duration, target func(*Config) *time.Duration) func(*Config, string) error {
	return func(c *Config, value string) error {
		var count int
		err := between(least, most, func(*Config) *int { return &count })(c, value)
		*target(c) = time.Duration(count) * unit
		return err
	}
}

func days(target func(*Config) *time.Duration) func(*Config, string) error {
	return span(0, 36_500, day, target)
}

func urlOf(target func(*Config) *string, schemes ...string) func(*Config, string) error {
	return func(c *Config, value string) error {
		parsed, err := url.Parse(value)
		if *target(c) = value; value != "" && (err != nil || !slices.Contains(schemes, parsed.Scheme) || parsed.Hostname() == "") {
			return errors.New("must be a URL that begins with " + strings.Join(schemes, ":// or ") + "://")
		}
		return nil
	}
}

func optionalAddr(target func(*Config) *string) func(*Config, string) error {
	return func(c *Config, value string) (err error) {
		if *target(c) = value; value != "" {
			_, _, err = splitAddr(value)
		}
		return err
	}
}

func splitAddr(value string) (host, port string, err error) {
	host, port, err = net.SplitHostPort(value)
	if _, badPort := strconv.ParseUint(port, 10, 16); err != nil || badPort != nil {
		return "", "", errors.New("must be host:port, such as 127.0.0.1:3000 or :8080")
	}
	return host, port, nil
}

func setRedis(c *Config, value string) error {
	if address, err := url.Parse(value); err == nil && strings.Trim(address.Path, "/0123456789") != "" {
		return errors.New("must have no path but the number of a database")
	}
	return urlOf(func(c *Config) *string { return &c.RedisURL }, "redis", "rediss")(c, value)
}

func setHTTPSEmail(c *Config, value string) error {
	c.HTTPS.Email = value
	if parsed, err := mail.ParseAddress(value); value != "" && (err != nil || parsed.Address != value || c.HTTPS.Addr == "") {
		return errors.New("must be an address alone, and needs PILCROW_HTTPS_ADDR")
	}
	return nil
}

func setHTTPSAddr(c *Config, value string) error {
	origin, err := url.Parse(c.PublicURL)
	if value != "" && (err != nil || origin.Scheme != "https" || net.ParseIP(origin.Hostname()) != nil || !strings.Contains(origin.Hostname(), ".")) {
		return errors.New("needs PILCROW_URL to be an https origin with a domain name, such as https://cms.example.com")
	}
	return optionalAddr(func(c *Config) *string { return &c.HTTPS.Addr })(c, value)
}

// setTracesHeaders reads the form of OTEL_EXPORTER_OTLP_HEADERS, which providers give.
func setTracesHeaders(c *Config, value string) error {
	if value != "" && c.Telemetry.TracesURL == "" {
		return errors.New("needs PILCROW_TRACES_URL")
	}
	c.Telemetry.TracesHeaders = map[string]string{}
	for _, pair := range strings.FieldsFunc(value, func(r rune) bool { return r == ',' }) {
		name, encoded, found := strings.Cut(strings.TrimSpace(pair), "=")
		decoded, err := url.PathUnescape(encoded)
		if c.Telemetry.TracesHeaders[name] = decoded; !found || err != nil || !httpguts.ValidHeaderFieldName(name) || !httpguts.ValidHeaderFieldValue(decoded) {
			return errors.New("must be NAME=VALUE pairs, separated by commas")
		}
	}
	return nil
}
