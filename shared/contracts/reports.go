package contracts

import (
	"database/sql/driver"
	"slices"
)

// A report stays small however large the file.
const (
	maxOmissions = 1000
	maxNames     = 200
	maxSamples   = 10
)

// Report says what an import did, and all that it did not.
type Report struct {
	DryRun      bool         `json:"dryRun"`
	Format      ImportFormat `json:"format,omitempty"`
	Settings    Tally        `json:"settings"`
	Collections Tally        `json:"collections"`
	Fields      Tally        `json:"fields"`
	Entries     Tally        `json:"entries"`
	Media       Tally        `json:"media"`
	BlockTypes  Tally        `json:"blockTypes"`
	Relations   Tally        `json:"relations"`
	Taxonomies  Tally        `json:"taxonomies"`
	Terms       Tally        `json:"terms"`
	Bylines     Tally        `json:"bylines"`
	Menus       Tally        `json:"menus"`
	Redirects   Tally        `json:"redirects"`
	Sections    Tally        `json:"sections"`
	WidgetAreas Tally        `json:"widgetAreas"`
	Comments    Tally        `json:"comments"`
	Members     Tally        `json:"members"`
	// NotImported lists what was left out or changed.
	NotImported Omissions `json:"notImported"`
	Columns     []Column  `json:"columns,omitempty" doc:"Of a spreadsheet."`
	Samples     []Sample  `json:"samples,omitempty" doc:"The first new entries."`
}

// Tally counts one kind of thing. What the site already had is left as it was.
type Tally struct {
	Created  int `json:"created"`
	Existing int `json:"existing"`
}

// Omission is something that was left out, or changed on the way.
type Omission struct {
	What   string   `json:"what"`
	Count  int      `json:"count"`
	Reason string   `json:"reason"`
	Names  []string `json:"names,omitempty" doc:"Which, or where: the first 200."`
}

// Column is a spreadsheet's, with what it fills.
type Column struct {
	Name    string `json:"name"`
	Target  string `json:"target" doc:"Empty if it is not imported."`
	Example string `json:"example"`
}

// Sample is an entry, in brief.
type Sample struct {
	Collection string `json:"collection"`
	Title      string `json:"title"`
	Slug       string `json:"slug"`
	Locale     string `json:"locale"`
	Status     Status `json:"status"`
}

// NamedTally is a Tally, with what it counts in words.
type NamedTally struct {
	Name string
	*Tally
}

// Tallies lists every count.
func (r *Report) Tallies() []NamedTally {
	return []NamedTally{
		{"settings", &r.Settings}, {"collections", &r.Collections}, {"fields", &r.Fields}, {"block types", &r.BlockTypes}, {"relations", &r.Relations},
		{"entries", &r.Entries}, {"files", &r.Media}, {"taxonomies", &r.Taxonomies}, {"terms", &r.Terms}, {"bylines", &r.Bylines}, {"comments", &r.Comments},
		{"menus", &r.Menus}, {"redirects", &r.Redirects}, {"sections", &r.Sections}, {"widget areas", &r.WidgetAreas}, {"members", &r.Members},
	}
}

// Omit records what was left out or changed.
func (r *Report) Omit(what string, count int, reason string, names ...string) {
	r.NotImported.Add(what, count, reason, names...)
}

// With returns a report of both, and changes neither.
func (r Report) With(others ...Report) Report {
	r.NotImported = append(Omissions{}, r.NotImported...)
	for _, other := range others {
		theirs := other.Tallies()
		for i, own := range r.Tallies() {
			own.Created, own.Existing = own.Created+theirs[i].Created, own.Existing+theirs[i].Existing
		}
		for _, omission := range other.NotImported {
			r.Omit(omission.What, omission.Count, omission.Reason, omission.Names...)
		}
		r.Columns, r.Samples = appendUpTo(maxOmissions, r.Columns, other.Columns), appendUpTo(maxSamples, r.Samples, other.Samples)
	}
	return r
}

func appendUpTo[T any](most int, items, more []T) []T {
	return append(slices.Clip(items), more[:min(len(more), max(most-len(items), 0))]...)
}

// Value implements driver.Valuer.
func (r Report) Value() (driver.Value, error) { return jsonValue(r.With()) }

// Scan implements sql.Scanner.
func (r *Report) Scan(source any) error { return ScanJSON(source, r) }

// Omissions has a line for each kind of thing and reason.
type Omissions []Omission

// Add counts some things into their line. None makes no line.
func (all *Omissions) Add(what string, count int, reason string, names ...string) {
	if count == 0 {
		return
	}
	find := func() int {
		return slices.IndexFunc(*all, func(o Omission) bool { return o.What == what && o.Reason == reason })
	}
	if len(*all) >= maxOmissions && find() < 0 {
		names, what, reason = []string{what + ": " + reason}, "other things", "the report has room for no more lines"
	}
	if find() < 0 {
		*all = append(*all, Omission{What: what, Reason: reason})
	}
	line := &(*all)[find()]
	if line.Count += count; len(line.Names) < maxNames {
		line.Names = appendUpTo(maxNames, line.Names, Where(names, func(name string) bool { return !slices.Contains(line.Names, name) }))
	}
}
