package pluginhost

import (
	"cmp"
	"context"
	"encoding/json"
	"strconv"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const (
	// No declared collection can have this name.
	kvCollection = ":kv"

	settingPrefix = "settings:"
	// No JSON starts with this.
	sealedPrefix = "sealed:"

	maxListed      = 10_000
	maxListedBytes = 16 << 20
)

// Sealer encrypts secrets. What it seals opens only for the same site, plugin and key.
type Sealer interface {
	Seal(key string, value json.RawMessage) (string, error)
	Unseal(key, sealed string) (json.RawMessage, error)
}

type kv struct{ scope }

// reach is begin for a key. A change of a setting outdates the cache, so reading one does not keep a reply out of it.
func (k kv) reach(key string) error {
	if strings.HasPrefix(key, settingPrefix) {
		return cmp.Or(k.live(), checkID(key))
	}
	return cmp.Or(k.begin(), checkID(key))
}

func (k kv) Get(key string, into any) (bool, error) {
	if err := k.reach(key); err != nil {
		return false, err
	}
	value, err := k.read(k.ctx, key)
	if setting, declared := k.setting(key); value == nil && declared && setting.Default != nil && err == nil {
		value, err = plugin.Encode(setting.Default)
	}
	if value == nil || err != nil {
		return false, err
	}
	return true, json.Unmarshal(value, into)
}

func (k kv) read(ctx context.Context, key string) (json.RawMessage, error) {
	rows, err := k.backend.Read(ctx, kvCollection, []string{key})
	if len(rows) == 0 {
		return nil, err
	}
	return k.open(rows[0]), nil
}

// open is nil for a secret that was sealed elsewhere, as those of a site that has moved were.
func (k kv) open(row Row) json.RawMessage {
	sealed, isSealed := strings.CutPrefix(row.Value, sealedPrefix)
	if !isSealed {
		return json.RawMessage(row.Value)
	}
	value, err := k.backend.Unseal(row.ID, sealed)
	if err != nil {
		k.logger.Warn("a plugin's secret was sealed under another key or for another site, and counts as unset", "key", row.ID)
		return nil
	}
	return value
}

func (k kv) Set(key string, value any) error {
	encoded, err := encode(value)
	if err := cmp.Or(k.begin(), checkID(key), err); err != nil {
		return err
	}
	return k.backend.Atomically(k.ctx, func(ctx context.Context) error { return k.write(ctx, key, encoded) })
}

func (k kv) write(ctx context.Context, key string, value json.RawMessage) error {
	stored := string(value)
	// EmDash's plugins keep tokens among settings that they never declare.
	if setting, declared := k.setting(key); strings.HasPrefix(key, settingPrefix) && (!declared || setting.Type == plugin.SecretSetting) {
		sealed, err := k.backend.Seal(key, value)
		if err != nil {
			return err
		}
		stored = sealedPrefix + sealed
	}
	return k.wrote(ctx, key, k.backend.Write(ctx, kvCollection, key, stored, nil))
}

func (k kv) wrote(ctx context.Context, key string, err error) error {
	if err != nil || !strings.HasPrefix(key, settingPrefix) {
		return err
	}
	return k.backend.SettingsChanged(ctx)
}

func (k kv) Delete(key string) (existed bool, err error) {
	if err := cmp.Or(k.begin(), checkID(key)); err != nil {
		return false, err
	}
	err = k.backend.Atomically(k.ctx, func(ctx context.Context) error {
		count, err := k.backend.Erase(ctx, kvCollection, []string{key})
		existed = count > 0
		return k.wrote(ctx, key, err)
	})
	return existed, err
}

func (k kv) List(prefix string) ([]plugin.Record, error) {
	if err := k.reach(cmp.Or(prefix, "all")); err != nil {
		return nil, err
	}
	records, bytes := []plugin.Record{}, 0
	err := k.walk(k.ctx, Span{Collection: kvCollection, From: prefix, To: prefix + beyond}, false, 100, func(row Row) (bool, error) {
		if bytes += len(row.Value); len(records) == maxListed || bytes > maxListedBytes {
			return false, invalid("a list holds at most %d keys and %d MB; give a longer prefix, or use a storage collection", maxListed, maxListedBytes>>20)
		}
		if value := k.open(row); value != nil {
			records = append(records, plugin.Record{ID: row.ID, Data: value})
		}
		return true, nil
	})
	return records, err
}

func (k kv) Increment(key string, by int64) (sum int64, err error) {
	if err := cmp.Or(k.begin(), checkID(key)); err != nil {
		return 0, err
	}
	err = k.backend.Atomically(k.ctx, func(ctx context.Context) error {
		value, err := k.read(ctx, key)
		if err == nil {
			sum, err = plus(key, value, by)
		}
		if err != nil {
			return err
		}
		return k.write(ctx, key, strconv.AppendInt(nil, sum, 10))
	})
	return sum, err
}
