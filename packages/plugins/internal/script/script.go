// Package script serves the JavaScript that a plugin has for a site's pages.
package script

import (
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// Route is public. It drops indentation and lines that are comments, so source has no string of several lines.
func Route(name, source string) plugin.Route {
	var kept strings.Builder
	for line := range strings.Lines(source) {
		if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "//") && !strings.HasPrefix(line, "/**") {
			kept.WriteString(line + "\n")
		}
	}
	response := plugin.Script(kept.String())
	return plugin.Get(name, func(*plugin.Context, plugin.Request, struct{}) (plugin.Response, error) {
		return response, nil
	}).AsPublic().WithRate(600).WithCache("public, max-age=3600")
}
