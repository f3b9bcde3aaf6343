// Package config reads the flags and the environment, once, into typed values.
package config

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// Config is how this process runs. It does not change after Load.
type Config struct {
	Addr    string
	DataDir string
	// DatabaseURL is PostgreSQL's, and empty for SQLite in DataDir.
	DatabaseURL string
	// PublicURL is the origin that people reach the server at, with no trailing slash.
	PublicURL string
	// Secret is empty when it is to come from a file in DataDir.
	Secret   string
	LogLevel slog.Level

	RateLimit      bool
	TrustedProxies []*net.IPNet
	CORSOrigins    []string

	Collaboration bool

	// CacheBytes is zero when the response cache is off.
	CacheBytes uint64
	CDNSeconds int

	StorageURL     string
	MaxUploadBytes int64
	MaxImportBytes int64
	// OutboundAllow lists the private or plain-http host:port pairs that may be fetched from.
	OutboundAllow []string

	// Sandboxes is how many processes JavaScript plugins may have.
	Sandboxes   int
	PluginFlags map[PluginFlag]string

	// RedisURL is empty when each process keeps its own rate limits.
	RedisURL string

	Capacity  Capacity
	Retention Retention
	Telemetry Telemetry
	HTTPS     HTTPS
	Email     Email
	AI        AI
	OIDC      OIDC
	Backups   Backups
}

// Email says how mail leaves.
type Email struct {
	DriverURL string
	// ByDomain holds other drivers' URLs, by the domain of the sender.
	ByDomain map[string]string
	From     email.Address
}

// OIDC names the OpenID Connect provider. There is none when Issuer is empty.
type OIDC struct {
	Issuer, ClientID, ClientSecret, Name string
	TrustEmail                           bool
}

// Setting is one flag, and the variable of the same name.
type Setting struct {
	Flag    string
	Default string
	Help    string
	// apply may rely on the settings before it.
	apply func(c *Config, value string) error
}

// Variable is the setting's name in the environment.
func (s Setting) Variable() string {
	return "PILCROW_" + strings.ToUpper(strings.ReplaceAll(s.Flag, "-", "_"))
}

// Settings lists every setting, in the order they are read, and last the flags of some plugins.
func Settings(plugins ...plugin.Plugin) []Setting {
	return slices.Concat([]Setting{
		{"addr", "127.0.0.1:3000", "the address to listen on", setAddr},
		{"data", "./pilcrow-data", "the data directory", text(func(c *Config) *string { return &c.DataDir })},
		{"db", "", "a postgres:// URL, instead of SQLite in the data directory", setDatabase},
		{"url", "", "the public origin, if it is not the address", setPublicURL},
		{"secret", "", "the key for stored secrets, instead of the one generated in the data directory", setSecret},
		{"log", "info", "the least level to log: debug, info, warn or error", setLogLevel},

		{"rate-limit", "on", "on, or off for load tests", onOff(func(c *Config) *bool { return &c.RateLimit })},
		{"trusted-proxies", "", "addresses and ranges whose X-Forwarded-For is believed", setTrustedProxies},
		{"cors-origins", "", "other origins whose pages may call the management API", setCORSOrigins},

		{"collaboration", "on", "on, or off to edit with locks instead of together", onOff(func(c *Config) *bool { return &c.Collaboration })},

		{"cache-mb", "128", "the size of the response cache; 0 turns it off", setCache},
		{"cdn-seconds", "0", "how long a CDN may keep a delivery reply without asking again", setCDNSeconds},

		{"storage", "local:", "where files are kept: local:FOLDER or s3://BUCKET", text(func(c *Config) *string { return &c.StorageURL })},
		{"max-upload-mb", "200", "the largest file", megabytes(func(c *Config) *int64 { return &c.MaxUploadBytes })},
		{"max-import-mb", "4096", "the largest file that can be uploaded to import", megabytes(func(c *Config) *int64 { return &c.MaxImportBytes })},
		{"outbound-allow", "", "host:port pairs that may be fetched from though private or plain http", setOutboundAllow},

		{"plugin-sandboxes", "32", "how many processes JavaScript plugins may have at once", setSandboxes},

		{"backup-storage", "", "where backups go, if not the data directory's backups: local:FOLDER or s3://BUCKET", text(func(c *Config) *string { return &c.Backups.StorageURL })},
		{"backup-schedule", "", "when to make one, in UTC: @daily, @every 6h or a cron expression", setBackupSchedule},
		{"backup-keep", "7", "how many to keep there", setBackupKeep},

		{"email", logDriver, "the mail driver's URL", text(func(c *Config) *string { return &c.Email.DriverURL })},
		{"email-domains", "", "other drivers by sender's domain: DOMAIN=URL, separated by spaces", setEmailDomains},
		{"email-from", "", "the sender of mail", setEmailFrom},

		{"ai", "", "the language model: openai://KEY?model=MODEL or anthropic://KEY?model=MODEL", text(func(c *Config) *string { return &c.AI.DriverURL })},
		{"ai-daily-quota", "500", "how many requests to it a site may make in a day, unless it has a quota of its own", between(0, 1_000_000_000, func(c *Config) *int { return &c.AI.DailyQuota })},
		{"ai-max-input-kb", "256", "the most text that is sent to it for one task", between(1, 16<<10, func(c *Config) *int { return &c.AI.MaxInputKB })},
		{"ai-max-tokens", "8192", "the longest answer", between(256, 1_000_000, func(c *Config) *int { return &c.AI.MaxTokens })},
		{"ai-review", "off", "on to have it review every plugin bundle before that can be installed", setAIReview},

		{"oidc-issuer", "", "the OpenID Connect provider's URL", setIssuer},
		{"oidc-client-id", "", "this server's client id there", setClientID},
		{"oidc-client-secret", "", "its secret, unless it is a public client", setClientSecret},
		{"oidc-name", "single sign-on", "what to call the provider", text(func(c *Config) *string { return &c.OIDC.Name })},
		{"oidc-trust-email", "off", "on to take the provider's addresses as verified", onOff(func(c *Config) *bool { return &c.OIDC.TrustEmail })},
	}, operationSettings(), pluginSettings(plugins))
}

// Load reads each setting through lookup, which returns "" for one that is not given.
// It reports every bad one at once, and never repeats a value, which may be a secret.
func Load(lookup func(Setting) string, plugins ...plugin.Plugin) (Config, error) {
	config := Config{PluginFlags: map[PluginFlag]string{}}
	var faults []error
	for _, setting := range Settings(plugins...) {
		if err := setting.apply(&config, cmp.Or(strings.TrimSpace(lookup(setting)), setting.Default)); err != nil {
			faults = append(faults, fmt.Errorf("%s (--%s) %w", setting.Variable(), setting.Flag, err))
		}
	}
	return config, errors.Join(faults...)
}

func text(target func(*Config) *string) func(*Config, string) error {
	return func(c *Config, value string) error {
		*target(c) = value
		return nil
	}
}

func onOff(target func(*Config) *bool) func(*Config, string) error {
	return func(c *Config, value string) error {
		if *target(c) = strings.EqualFold(value, "on"); !*target(c) && !strings.EqualFold(value, "off") {
			return errors.New("must be on or off")
		}
		return nil
	}
}

// list splits at commas and spaces.
func list(value string) []string { return strings.Fields(strings.ReplaceAll(value, ",", " ")) }
