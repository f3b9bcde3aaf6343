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
	}
	_, err := load(bad)
	for name := range bad {
		if err == nil || !strings.Contains(err.Error(), name) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
