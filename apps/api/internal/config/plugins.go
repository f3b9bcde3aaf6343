package config

import (
	"errors"
	"net/url"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// PluginFlag names a flag of a plugin's.
type PluginFlag struct{ PluginID, Name string }

func pluginSettings(plugins []plugin.Plugin) (all []Setting) {
	for _, p := range plugins {
		for _, flag := range p.Flags {
			all = append(all, Setting{"plugin-" + p.Manifest.ID + "-" + flag.Name, flag.Default, flag.Help, func(c *Config, value string) error {
				if address, err := url.Parse(value); flag.IsURL && value != "" && (err != nil || address.Host == "" || address.Scheme != "https" && address.Scheme != "http") {
					return errors.New("must begin with https:// or http://")
				}
				c.PluginFlags[PluginFlag{p.Manifest.ID, flag.Name}] = value
				return nil
			}})
		}
	}
	return all
}
