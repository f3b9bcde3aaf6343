package pluginbundle

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"path"
	"regexp"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/packages/jsbox"
	"github.com/pilcrow-cms/pilcrow/packages/jsonguard"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
)

var idInSource = regexp.MustCompile("\\bid[\"']?\\s*:\\s*[\"'`]([a-z][a-z0-9_-]{0,63})[\"'`]")

// declaration is any of the three ways to say who a plugin is: manifest.json, emdash-plugin.jsonc and a descriptor.
type declaration struct {
	file, id, version, name, description string

	Capabilities   []string                                `json:"capabilities"`
	AllowedHosts   []string                                `json:"allowedHosts"`
	DeclaredAccess map[string]map[string]*accessConstraint `json:"declaredAccess"`
	Storage        map[string]declaredIndexes              `json:"storage"`
	Dependencies   map[string]string                       `json:"dependencies"`
	Hooks          []json.RawMessage                       `json:"hooks"`
	Routes         []json.RawMessage                       `json:"routes"`
	Admin          struct {
		Pages          []declaredView  `json:"pages"`
		Widgets        []declaredView  `json:"widgets"`
		Panels         []declaredView  `json:"panels"`
		SettingsSchema json.RawMessage `json:"settingsSchema"`
	} `json:"admin"`
	// A descriptor has these in place of Admin.
	AdminPages     []declaredView  `json:"adminPages"`
	AdminWidgets   []declaredView  `json:"adminWidgets"`
	AdminPanels    []declaredView  `json:"adminPanels"`
	SettingsSchema json.RawMessage `json:"settingsSchema"`
}

func (b *bundle) declaration(ctx context.Context, pool *jsbox.Pool, l layout) (d declaration, err error) {
	var text []byte
	if d.file = cmp.Or(l.manifest, l.descriptor); l.manifest == "" {
		if text, err = b.evaluate(ctx, pool.Descriptor, b.reach(l.descriptor, packageFile)); err != nil {
			return d, err
		}
	} else if text, err = b.json(l.manifest); err != nil {
		return d, unreadable("%v", err)
	}
	own := gjson.ParseBytes(text)
	authors, _ := b.json(authorsFile) // it only adds words, if it is there
	d.id = strings.ReplaceAll(strings.TrimPrefix(cmp.Or(own.Get("id").Str, own.Get("slug").Str), "@"), "/", "-")
	d.version = cmp.Or(own.Get("version").String(), l.npm.Get("version").Str)
	d.name = cmp.Or(own.Get("name").Str, gjson.GetBytes(authors, "name").Str)
	d.description = cmp.Or(own.Get("description").Str, gjson.GetBytes(authors, "description").Str, l.npm.Get("description").Str)
	if text == nil {
		// The descriptor may not run, or could not. The history still needs a name.
		d.id = strings.ReplaceAll(path.Base(l.npm.Get("name").Str), ".", "-")
		if spelled := idInSource.FindStringSubmatch(b.text(d.file)); spelled != nil {
			d.id = spelled[1]
		}
	}
	if err := pluginhost.Check(plugin.Plugin{Manifest: plugin.Manifest{ID: d.id, Version: d.version}}); err != nil {
		return d, unreadable("%s: %s", d.file, strings.ReplaceAll(err.Error(), "\n", "; "))
	}
	if text != nil {
		b.decode(d.file, "", text, &d)
	}
	return d, nil
}

// decode makes a finding of a value of the wrong type, and reads the rest.
func (b *bundle) decode(file, name string, text []byte, into any) {
	err := jsonguard.Unmarshal(text, into)
	if err == nil {
		return
	}
	key := ""
	if wrong, is := errors.AsType[*jsonguard.Error](err); is {
		key = wrong.Path[strings.LastIndexByte(wrong.Path, '.')+1:]
	}
	b.add(ruleManifest, file, b.lineOf(file, name, key), "%s.", strings.TrimSpace(name+" "+err.Error()))
}

// evaluate runs code in a sandbox of its own, unless something blocks. If it does not, or the code fails, the result is nil.
func (b *bundle) evaluate(ctx context.Context, run func(context.Context, jsbox.Code) (json.RawMessage, error), code jsbox.Code) ([]byte, error) {
	if b.blocked() {
		return nil, nil
	}
	result, err := run(ctx, code)
	if failure, is := errors.AsType[*jsbox.LoadError](err); is {
		if !b.has(failure.File) {
			failure.File, failure.Line = code.Entry, 1
		}
		b.add(ruleLoad, failure.File, failure.Line, "It does not load: %s", failure.Message)
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	if len(result) > maxManifestBytes {
		b.add(ruleLoad, code.Entry, 1, "What it declares is larger than %d MB.", maxManifestBytes>>20)
		return nil, nil
	}
	if result, err = jsonguard.Clean(result, maxJSONDepth); err != nil {
		b.add(ruleLoad, code.Entry, 1, "What it declares cannot be kept: %v.", err)
	}
	return result, nil
}
