package pluginbundle

import (
	"cmp"
	"fmt"
	"path"
	"slices"

	"github.com/tidwall/gjson"
	"github.com/tidwall/pretty"

	"github.com/pilcrow-cms/pilcrow/packages/jsonguard"
)

const (
	packageFile = "package.json"
	authorsFile = "emdash-plugin.jsonc"
	backendFile = "backend.js"

	maxManifestBytes = 1 << 20
	maxJSONDepth     = 64
)

// layout is where a bundle keeps what.
type layout struct {
	entry, entryNamedIn string
	// manifest is a JSON file. Without one, descriptor is a module.
	manifest, descriptor string
	// npm is package.json, if there is one.
	npm gjson.Result
}

func (b *bundle) layout() (l layout, _ error) {
	var badPackage error
	if b.has(packageFile) {
		var text []byte
		text, badPackage = b.json(packageFile)
		l.npm = gjson.ParseBytes(text)
	}
	manifests := []string{"dist/manifest.json", authorsFile, "manifest.json"}
	l.entry, l.entryNamedIn = target(l.npm.Get(`exports.\./sandbox`)), packageFile
	if l.entry == "" || b.has(backendFile) && b.has("manifest.json") {
		l.entry, l.entryNamedIn = backendFile, ""
		slices.Reverse(manifests)
	}
	switch at := slices.IndexFunc(manifests, b.has); {
	case at >= 0:
		l.manifest = manifests[at]
		l.entryNamedIn = cmp.Or(l.entryNamedIn, l.manifest)
	case badPackage != nil:
		return l, unreadable("%v", badPackage)
	case l.entryNamedIn == packageFile:
		l.descriptor = cmp.Or(target(l.npm.Get(`exports.\.`)), target(l.npm.Get("module")), target(l.npm.Get("main")), "index.js")
	case b.has(packageFile):
		return l, unreadable(`its package.json has no "./sandbox" export, so it is no sandboxed plugin`)
	default:
		return l, unreadable("it has neither a manifest.json nor a package.json")
	}
	return l, nil
}

// target is the file that an export of a package gives to an import.
func target(export gjson.Result) (file string) {
	if export.Type == gjson.String {
		return path.Clean(export.Str)
	}
	if export.IsObject() || export.IsArray() {
		export.ForEach(func(condition, value gjson.Result) bool {
			if export.IsArray() || slices.Contains([]string{"workerd", "worker", "import", "module", "default"}, condition.Str) {
				file = target(value)
			}
			return file == ""
		})
	}
	return file
}

// json reads a file that may have comments and trailing commas.
func (b *bundle) json(name string) ([]byte, error) {
	if len(b.files[name]) > maxManifestBytes {
		return nil, fmt.Errorf("%s is larger than %d MB", name, maxManifestBytes>>20)
	}
	text, err := jsonguard.Clean(pretty.Spec([]byte(b.text(name))), maxJSONDepth)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return text, nil
}
