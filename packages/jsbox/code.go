// Package jsbox runs JavaScript plugins in QuickJS, in child processes: one for each site and plugin.
// A child has nothing but its pipes. The parent answers its every use of ctx through the call's plugin.Context,
// trusts nothing that it says, and kills it when a call outlives its deadline.
package jsbox

import (
	"path"
	"strings"
)

// Code is a plugin's ES modules, by their paths in its bundle. Its JSON is stored, and so must stay readable.
type Code struct {
	Entry   string            `json:"entry"`
	Modules map[string]string `json:"modules"`
}

// Provides reports whether the sandbox itself has a module of that name.
func Provides(specifier string) bool { return specifier == "emdash" || specifier == "emdash/plugin" }

// Resolve returns the path that a module means by an import, or "" unless that is relative and stays in the bundle.
func Resolve(importer, specifier string) string {
	target := path.Join(path.Dir(importer), specifier)
	if !strings.HasPrefix(specifier, "./") && !strings.HasPrefix(specifier, "../") || strings.HasPrefix(target+"/", "../") {
		return ""
	}
	return target
}
