package config_test

import (
	"log/slog"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/config"
)

func load(variables map[string]string) (config.Config, error) {
	return config.Load(func(s config.Setting) string { return variables[s.Variable()] })
}

func TestDefaultsAndThePublicURL(t *testing.T) {
	for want, variables := range map[string]map[string]string{
		"http://127.0.0.1:3000":   nil,
		"http://localhost:8080":   {"PILCROW_ADDR": "0.0.0.0:8080"},
		"https://cms.example.com": {"PILCROW_URL": " https://CMS.example.com/ "},
	} {
		got, err := load(variables)
		if err != nil || got.PublicURL != want || got.DataDir != "./pilcrow-data" || got.LogLevel != slog.LevelInfo {
			t.Errorf("%v: got %+v, %v", variables, got, err)
		}
	}
}

func TestEveryBadSettingIsNamedAndNoValueRepeated(t *testing.T) {
	bad := map[string]string{
		"PILCROW_ADDR": "3000", "PILCROW_DB": "mysql://root:hunter2@db", "PILCROW_URL": "https://example.com/cms", "PILCROW_LOG": "loud",
		"PILCROW_SECRET": "hunter2", "PILCROW_RATE_LIMIT": "no", "PILCROW_TRUSTED_PROXIES": "proxy", "PILCROW_CORS_ORIGINS": "https://*.example.com",
		"PILCROW_EMAIL_DOMAINS": "smtp://me:hunter2@host?a=b", "PILCROW_EMAIL_FROM": "nobody", "PILCROW_OIDC_ISSUER": "http://id.example.com",
		"PILCROW_REDIS": "redis://:hunter2@cache/x", "PILCROW_TRACES_HEADERS": "hunter2", "PILCROW_METRICS_ADDR": "9090", "PILCROW_KEEP_AUDIT_DAYS": "-1",
	}
	_, err := load(bad)
	for name := range bad {
		if err == nil || !strings.Contains(err.Error(), name) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestHalfAConfigurationNamesTheOtherHalf(t *testing.T) {
	for _, c := range [][3]string{
		{"PILCROW_EMAIL", "smtp://mail.example.com", "PILCROW_EMAIL_FROM"},
		{"PILCROW_EMAIL_DOMAINS", "example.com=smtp://mail.example.com", "PILCROW_EMAIL_FROM"},
		{"PILCROW_OIDC_ISSUER", "https://id.example.com", "PILCROW_OIDC_CLIENT_ID"},
		{"PILCROW_HTTPS_ADDR", ":443", "PILCROW_URL"},
		{"PILCROW_HTTPS_EMAIL", "you@example.com", "PILCROW_HTTPS_ADDR"},
		{"PILCROW_TRACES_HEADERS", "a=b", "PILCROW_TRACES_URL"},
		{"PILCROW_OIDC_CLIENT_ID", "pilcrow", "PILCROW_OIDC_ISSUER"},
		{"PILCROW_OIDC_CLIENT_SECRET", "shh", "PILCROW_OIDC_ISSUER"},
	} {
		if _, err := load(map[string]string{c[0]: c[1]}); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s alone: got %v, want %s named", c[0], err, c[2])
		}
	}
}
