package pluginbundle

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

type declaredIndexes struct {
	Indexes []index `json:"indexes"`
	Unique  []index `json:"uniqueIndexes"`
}

// index is a field, or a list of them. Anything else names none, which the check of the manifest refuses.
type index plugin.Index

func (i *index) UnmarshalJSON(text []byte) error {
	for _, field := range gjson.ParseBytes(text).Array() {
		*i = append(*i, field.Str)
	}
	return nil
}

type declaredView struct {
	plugin.View
	Path  string `json:"path"`
	Label string `json:"label"`
}

func (b *bundle) manifest(d declaration) plugin.Manifest {
	m := plugin.Manifest{
		ID: d.id, Version: d.version, Name: printable(d.name), Description: printable(d.description), Dependencies: d.Dependencies,
		Pages: views(d.Admin.Pages, d.AdminPages), Widgets: views(d.Admin.Widgets, d.AdminWidgets), Panels: views(d.Admin.Panels, d.AdminPanels),
	}
	for i, page := range m.Pages {
		m.Pages[i].ID = "/" + strings.Trim(page.ID, "/")
	}
	m.Capabilities, m.AllowedHosts = b.access(d)
	if len(d.Storage) > 0 {
		m.Storage = map[string]plugin.Indexes{}
	}
	for name, declared := range d.Storage {
		m.Storage[name] = plugin.Indexes{Indexes: indexes(declared.Indexes), Unique: indexes(declared.Unique)}
	}
	if d.Admin.SettingsSchema != nil {
		d.SettingsSchema = d.Admin.SettingsSchema
	}
	m.Settings = b.settings(d.file, d.SettingsSchema)
	return m
}

func views(lists ...[]declaredView) (all []plugin.View) {
	for _, declared := range slices.Concat(lists...) {
		view := declared.View
		view.ID = cmp.Or(declared.Path, view.ID)
		view.Title = cmp.Or(view.Title, declared.Label, view.ID)
		all = append(all, view)
	}
	return all
}

func indexes(declared []index) (all []plugin.Index) {
	for _, fields := range declared {
		all = append(all, plugin.Index(fields))
	}
	return all
}

// settings keeps the order of the schema, which is that of the form.
func (b *bundle) settings(file string, encoded json.RawMessage) (all []plugin.Setting) {
	schema := gjson.ParseBytes(encoded)
	if !schema.IsObject() {
		if schema.Type != gjson.Null {
			b.add(ruleManifest, file, b.lineOf(file, "settingsSchema"), "settingsSchema must be an object.")
		}
		return nil
	}
	schema.ForEach(func(key, field gjson.Result) bool {
		var setting plugin.Setting
		b.decode(file, key.Str, []byte(field.Raw), &setting)
		setting.Key, setting.Label = key.Str, cmp.Or(setting.Label, key.Str)
		all = append(all, setting)
		return !b.blocked()
	})
	return all
}
