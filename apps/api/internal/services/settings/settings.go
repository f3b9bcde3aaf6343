// Package settings keeps what a site says of itself: its title, address, time zone and so on.
package settings

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Store holds settings.
type Store interface {
	All(ctx context.Context, siteID string) (contracts.Settings, error)
	Set(ctx context.Context, siteID, name string, value json.RawMessage) error
}

// Library finds the files that settings name.
type Library interface {
	Ready(ctx context.Context, siteID string, ids []string) ([]contracts.Media, error)
}

// Service manages settings.
type Service struct {
	contracts.Kernel
	Store   Store
	Library Library
}

// Get returns the settings that have a value.
func (s *Service) Get(ctx context.Context, who contracts.Actor) (contracts.Settings, error) {
	if err := s.Require(who, contracts.SettingsRead); err != nil {
		return nil, err
	}
	return s.Store.All(ctx, who.SiteID)
}

// Update changes the settings that patch names, also inside social and seo; null
// clears one, and unknown names are ignored. One bad value refuses them all.
func (s *Service) Update(ctx context.Context, who contracts.Actor, patch contracts.Settings) (updated contracts.Settings, err error) {
	err = s.Write(ctx, who, contracts.SettingsManage, func(ctx context.Context) error {
		current, err := s.Store.All(ctx, who.SiteID)
		if err != nil {
			return err
		}
		var issues contracts.Issues
		if updated = siteRules().merge("", current, patch, &issues); len(issues) > 0 {
			return issues.Err()
		}
		if err := cmp.Or(checkLocales(updated.Locales()), s.checkFiles(ctx, who.SiteID, current, updated)); err != nil {
			return err
		}
		var changed []string
		for _, name := range slices.Sorted(maps.Keys(patch)) {
			if bytes.Equal(current[name], updated[name]) {
				continue
			}
			changed = append(changed, name)
			if err := s.Store.Set(ctx, who.SiteID, name, updated[name]); err != nil {
				return err
			}
		}
		if len(changed) == 0 {
			return nil
		}
		outdated := contracts.SettingsTag
		if !reflect.DeepEqual(current.Locales(), updated.Locales()) {
			outdated = contracts.SiteTag // every reply picks among translations
		}
		return s.Emit(ctx, contracts.Change{
			Action: contracts.SettingsUpdated, By: who, TargetID: who.SiteID, Details: contracts.Details{"names": changed}, Outdates: []string{outdated.Of(who.SiteID)},
		})
	})
	return updated, err
}

// FilesNamed returns the id of each file that settings name, by the setting's path.
func FilesNamed(settings contracts.Settings) map[string]string {
	named := map[string]string{}
	for _, path := range []string{"logo", "favicon", "seo.defaultOgImage"} {
		name, within, _ := strings.Cut(path+".mediaId", ".")
		if id := gjson.GetBytes(settings[name], within).Str; id != "" {
			named[path] = id
		}
	}
	return named
}

func (s *Service) checkFiles(ctx context.Context, siteID string, before, after contracts.Settings) error {
	for path, id := range FilesNamed(after) {
		if id == FilesNamed(before)[path] {
			continue
		}
		if found, err := s.Library.Ready(ctx, siteID, []string{id}); len(found) == 0 {
			return cmp.Or(err, contracts.Invalid(path+".mediaId", "names no file in this site's library"))
		}
	}
	return nil
}

// Known reports whether name is a setting.
func Known(name string) bool { return siteRules()[name] != nil }
