package actions

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

//go:embed disclaimers.json
var shippedJSON []byte

const maxDisclaimers, shippedRevision = 200, "shipped"

// disclaimer is a template. A site stores only those that it has added, edited or removed.
type disclaimer struct {
	identity
	Title string `json:"title"`
	// Region is a country for the federal layer, or a state.
	Region        region `json:"region"`
	DonationsOnly bool   `json:"donationsOnly,omitempty"`
	Text          string `json:"text"`
	Citation      string `json:"citation"`
	Source        string `json:"source"`
	Checked       string `json:"checked"`
	Note          string `json:"note,omitempty"`
	// Removed hides a shipped one until it is reset.
	Removed bool `json:"removed,omitempty"`
}

func shipped() map[string]disclaimer {
	var all map[string]disclaimer
	if err := json.Unmarshal(shippedJSON, &all); err != nil {
		panic(err)
	}
	for id, d := range all {
		d.identity = identity{id, shippedRevision}
		all[id] = d
	}
	return all
}

func (d disclaimer) check() error {
	_, badDate := time.Parse(time.DateOnly, d.Checked)
	rest := d.Text
	for _, known := range (campaign{}).details() {
		rest = strings.ReplaceAll(rest, known.placeholder(), "")
	}
	return cmp.Or(
		required("Title", d.Title), checkLine("Title", d.Title, 200), checkID("The id", d.ID), d.Region.check(), required("Text", d.Text), checkText("Text", d.Text, 2000),
		ensure(!strings.ContainsAny(rest, "{}"), "The text has braces that are no placeholder. There are %s.", placeholders()),
		required("Citation", d.Citation), checkLine("Citation", d.Citation, 300), required("Source", d.Source), checkLink("Source", d.Source),
		ensure(badDate == nil, "The date checked must be a date, such as 2026-01-31."), checkText("The note", d.Note, 2000),
	)
}

func placeholders() string {
	var all []string
	for _, d := range (campaign{}).details() {
		all = append(all, d.placeholder())
	}
	return strings.Join(all, ", ")
}

// byLayer puts the federal ones first.
func byLayer(a, b disclaimer) int {
	layer := map[bool]int{true: 1}
	return cmp.Or(
		cmp.Compare(layer[a.Region.isState()], layer[b.Region.isState()]), cmp.Compare(a.Region, b.Region),
		cmp.Compare(layer[a.DonationsOnly], layer[b.DonationsOnly]), cmp.Compare(a.ID, b.ID),
	)
}

// allDisclaimers has the removed ones too.
func allDisclaimers(ctx *plugin.Context) ([]disclaimer, error) {
	all := shipped()
	own, err := loadAll[disclaimer](ctx, disclaimers, nil)
	for _, d := range own {
		all[d.ID] = d
	}
	return slices.SortedFunc(maps.Values(all), byLayer), err
}

// disclaimersByID leaves out those that the site does not have.
func disclaimersByID(ctx *plugin.Context, ids ...string) ([]disclaimer, error) {
	if ids = slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return !isID(id) }); len(ids) == 0 {
		return nil, nil
	}
	all := shipped()
	own, err := plugin.ByID[disclaimer](ctx.Storage(disclaimers), ids...)
	maps.Copy(all, own)
	maps.DeleteFunc(all, func(id string, d disclaimer) bool { return d.Removed || !slices.Contains(ids, id) })
	return slices.SortedFunc(maps.Values(all), byLayer), err
}

func saveDisclaimer(ctx *plugin.Context, d disclaimer) (disclaimer, error) {
	d.Removed = false
	if err := cmp.Or(d.check(), checkUsers(ctx, d)); err != nil {
		return d, err
	}
	return plugin.Update(ctx, disclaimers, d.ID, func(stored *disclaimer, exists bool) (_ []plugin.Write, err error) {
		before := cmp.Or(stored.identity, shipped()[d.ID].identity)
		*stored = d
		if stored.identity, err = d.succeeding(before, "disclaimer"); err != nil || before.Revision != "" {
			return nil, err
		}
		return nil, checkRoom(ctx, disclaimers, nil, maxDisclaimers, "site")
	})
}

func removeDisclaimer(ctx *plugin.Context, id string) error {
	found, err := disclaimersByID(ctx, id)
	if len(found) == 0 || err != nil {
		return cmp.Or(err, missing("disclaimer", id))
	}
	gone := found[0]
	gone.Removed, gone.Revision = true, "removed"
	if err := checkUsers(ctx, gone); err != nil {
		return err
	}
	_, isShipped := shipped()[id]
	return ctx.Commit(plugin.Write{Collection: disclaimers, ID: id, Data: gone, Delete: !isShipped})
}

func resetDisclaimer(ctx *plugin.Context, id string) error {
	original, isShipped := shipped()[id]
	if !isShipped {
		return missing("shipped disclaimer", id)
	}
	if err := checkUsers(ctx, original); err != nil {
		return err
	}
	_, err := ctx.Storage(disclaimers).Delete(id)
	return err
}
