package siterepo

import (
	"context"
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Settings holds each site's settings, a row for each name.
type Settings struct{ *db.DB }

// All returns the settings that have a value.
func (r Settings) All(ctx context.Context, siteID string) (contracts.Settings, error) {
	var rows []struct{ Name, Value string }
	if err := r.Conn(ctx).NewRaw("SELECT name, value FROM _pilcrow_settings WHERE site_id = ?", siteID).Scan(ctx, &rows); err != nil {
		return nil, err
	}
	settings := contracts.Settings{}
	for _, row := range rows {
		settings[row.Name] = json.RawMessage(row.Value)
	}
	return settings, nil
}

// Set stores one setting; null removes it.
func (r Settings) Set(ctx context.Context, siteID, name string, value json.RawMessage) error {
	query := `INSERT INTO _pilcrow_settings (site_id, name, value) VALUES (?, ?, ?)
		ON CONFLICT (site_id, name) DO UPDATE SET value = excluded.value`
	args := []any{siteID, name, string(value)}
	if contracts.NoValue(value) {
		query, args = "DELETE FROM _pilcrow_settings WHERE site_id = ? AND name = ?", args[:2]
	}
	_, err := r.Conn(ctx).ExecContext(ctx, query, args...)
	return err
}
