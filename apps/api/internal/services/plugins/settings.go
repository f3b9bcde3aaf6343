package plugins

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/pluginrun"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// PluginSettings is a plugin's in one site.
type PluginSettings struct {
	Fields     []plugin.Setting `json:"fields"`
	Values     contracts.Data   `json:"values" doc:"With the defaults, and never a secret."`
	SecretsSet map[string]bool  `json:"secretsSet"`
}

func (s *Service) configurable(ctx context.Context, who contracts.Actor, id string) (*pluginrun.Running, error) {
	if err := s.Require(who, contracts.PluginsManage); err != nil {
		return nil, err
	}
	all, err := s.shopOf(ctx, who.SiteID)
	e, found := all.current(id)
	if !found {
		e, found = all.latest(id)
	}
	if err != nil || !found {
		return nil, cmp.Or(err, contracts.ErrNoSuch(kind))
	}
	return s.load(ctx, who.SiteID, e)
}

// SettingsOf returns those that a plugin declares. It need not be enabled yet.
func (s *Service) SettingsOf(ctx context.Context, who contracts.Actor, id string) (PluginSettings, error) {
	p, err := s.configurable(ctx, who, id)
	if err != nil {
		return PluginSettings{}, err
	}
	shown := PluginSettings{append([]plugin.Setting{}, p.Manifest.Settings...), contracts.Data{}, map[string]bool{}}
	values, err := p.Context(ctx).Settings.All()
	for _, setting := range shown.Fields {
		if setting.Type == plugin.SecretSetting {
			shown.SecretsSet[setting.Key] = values.Text(setting.Key) != ""
		} else if value := values[setting.Key]; value != nil {
			shown.Values[setting.Key] = value
		}
	}
	return shown, err
}

// Configure changes the settings that it names, all or none. Null goes back to the default, and clears a secret.
func (s *Service) Configure(ctx context.Context, who contracts.Actor, id string, values contracts.Data) (PluginSettings, error) {
	p, err := s.configurable(ctx, who, id)
	if err != nil {
		return PluginSettings{}, err
	}
	var issues contracts.Issues
	keys := slices.Sorted(maps.Keys(values))
	for _, key := range keys {
		path := contracts.Path("values", contracts.Excerpt(key))
		if setting, found := contracts.Find(p.Manifest.Settings, func(s plugin.Setting) bool { return s.Key == key }); !found {
			issues.Add(path, contracts.IssueUnknownField, "is no setting of %s", id)
		} else if err := pluginhost.CheckSetting(setting, values[key]); err != nil {
			issues.Add(path, contracts.IssueInvalidValue, "%v", err)
		}
	}
	err = s.Write(ctx, who, contracts.PluginsManage, func(ctx context.Context) error {
		settings, err := p.Context(ctx).Settings, issues.Err()
		for i := 0; i < len(keys) && err == nil; i++ {
			err = settings.Set(keys[i], values[keys[i]])
		}
		return cmp.Or(err, s.Emit(ctx, contracts.Change{Action: contracts.PluginConfigured, By: who, TargetID: id, Details: contracts.Details{"settings": keys}}))
	})
	if err != nil {
		return PluginSettings{}, err
	}
	return s.SettingsOf(ctx, who, id)
}
