// Package settings keeps what a site says of itself: its title, address, time zone and so on.
package settings

import (
	"bytes"
	"context"
	"encoding/json"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Store holds settings.
type Store interface {
	All(ctx context.Context, siteID string) (contracts.Settings, error)
	Set(ctx context.Context, siteID, name string, value json.RawMessage) error
}

// Service manages settings.
type Service struct {
	contracts.Kernel
	Store Store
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
		return s.Emit(ctx, contracts.Change{Action: contracts.SettingsUpdated, By: who, TargetID: who.SiteID, Details: contracts.Details{"names": changed}})
	})
	return updated, err
}

// Known reports whether name is a setting.
func Known(name string) bool { return siteRules()[name] != nil }
