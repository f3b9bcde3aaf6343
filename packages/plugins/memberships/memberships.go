package memberships

import "github.com/pilcrow-cms/pilcrow/packages/plugin"

func Plugin() plugin.Plugin {
	return plugin.Plugin{Manifest: plugin.Manifest{ID: "memberships", Version: "1.0.0"}}
}
