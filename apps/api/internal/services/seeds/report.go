package seeds

import (
	"encoding/json"
	"maps"
	"slices"
)

// Report says what an import did, and all that it did not.
type Report struct {
	DryRun      bool  `json:"dryRun"`
	Settings    Tally `json:"settings"`
	Collections Tally `json:"collections"`
	Fields      Tally `json:"fields"`
	Entries     Tally `json:"entries"`
	Media       Tally `json:"media"`
	BlockTypes  Tally `json:"blockTypes"`
	Relations   Tally `json:"relations"`
	Taxonomies  Tally `json:"taxonomies"`
	Terms       Tally `json:"terms"`
	Bylines     Tally `json:"bylines"`
	Menus       Tally `json:"menus"`
	Redirects   Tally `json:"redirects"`
	Sections    Tally `json:"sections"`
	WidgetAreas Tally `json:"widgetAreas"`
	// NotImported lists what was left out or changed.
	NotImported []Omission `json:"notImported"`
}

// Tally counts one kind of thing. What the site already had is left as it was.
type Tally struct {
	Created  int `json:"created"`
	Existing int `json:"existing"`
}

// Omission is something in the file that is not in the site.
type Omission struct {
	What   string `json:"what"`
	Count  int    `json:"count"`
	Reason string `json:"reason"`
}

const unsupported = "this version of Pilcrow does not know them"

func (r *Report) omit(what string, count int, reason string) {
	for i, omission := range r.NotImported {
		if omission.What == what && omission.Reason == reason {
			r.NotImported[i].Count += count
			return
		}
	}
	r.NotImported = append(r.NotImported, Omission{what, count, reason})
}

func (r *Report) omitOtherSections(parsed seed) {
	understood := []string{
		"$schema", "version", "meta", "defaultLocale", "settings", "collections", "content",
		"blockTypes", "relations", "taxonomies", "bylines", "menus", "redirects", "sections", "widgetAreas",
	}
	for _, name := range slices.Sorted(maps.Keys(parsed.sections)) {
		var items []json.RawMessage
		if json.Unmarshal(parsed.sections[name], &items) != nil {
			items = []json.RawMessage{parsed.sections[name]}
		}
		if len(items) > 0 && !slices.Contains(understood, name) {
			r.omit(name, len(items), unsupported)
		}
	}
}
