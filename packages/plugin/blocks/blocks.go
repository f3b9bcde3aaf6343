package blocks

import (
	"maps"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// Block is a block or an element. The functions here make each with what it needs, and With adds the rest of its keys.
type Block map[string]any

// With returns a copy with a key set, such as a button's style or a field's initial_value.
func (b Block) With(key string, value any) Block {
	changed := maps.Clone(b)
	changed[key] = value
	return changed
}

// Header is a heading.
func Header(text string) Block { return Block{"type": "header", "text": text} }

// Section is a paragraph.
func Section(text string) Block { return Block{"type": "section", "text": text} }

// Context is small print.
func Context(text string) Block { return Block{"type": "context", "text": text} }

// Divider is a line.
func Divider() Block { return Block{"type": "divider"} }

// Code is text in a fixed width.
func Code(code string) Block { return Block{"type": "code", "code": code} }

// Image is a picture.
func Image(url, alt string) Block { return Block{"type": "image", "url": url, "alt": alt} }

// Banner is a notice. Its variant is default, alert or error.
func Banner(variant, title, description string) Block {
	return Block{"type": "banner", "variant": variant, "title": title, "description": description}
}

// Empty stands where there is nothing to show yet.
func Empty(title, description string) Block {
	return Block{"type": "empty", "title": title, "description": description}
}

// Meter is a bar.
func Meter(label string, value, of float64) Block {
	return Block{"type": "meter", "label": label, "value": value, "max": of}
}

// Fact is a labelled value. Description and Trend, which is up, down or neutral, are for Stats.
type Fact struct {
	Label       string `json:"label"`
	Value       any    `json:"value"`
	Description string `json:"description,omitempty"`
	Trend       string `json:"trend,omitempty"`
}

// Fields is facts in a list.
func Fields(facts ...Fact) Block { return Block{"type": "fields", "fields": facts} }

// Stats is facts in large figures.
func Stats(facts ...Fact) Block { return Block{"type": "stats", "items": facts} }

// Column is one of a table's. Its format is text, badge, relative_time, number or code.
type Column struct {
	Key      string `json:"key"`
	Label    string `json:"label"`
	Format   string `json:"format,omitempty"`
	Sortable bool   `json:"sortable,omitempty"`
}

// Table shows rows, each of which is a struct or a map with the columns' keys.
func Table[Row any](columns []Column, rows []Row) Block {
	return Block{"type": "table", "columns": columns, "rows": rows}
}

// Paged returns a table that leads to a next page, if the cursor is not empty. Interaction.Cursor reads it back.
func (b Block) Paged(cursor string) Block {
	return b.With("page_action_id", "page").With("next_cursor", cursor)
}

// Series is one line of a chart.
type Series struct {
	Name string `json:"name"`
	// Data is pairs of Unix milliseconds and a value.
	Data [][2]float64 `json:"data"`
}

// Add appends a point.
func (s *Series) Add(at time.Time, value float64) {
	s.Data = append(s.Data, [2]float64{float64(at.UnixMilli()), value})
}

// Chart is values over time. Its style is line or bar.
func Chart(style string, series ...Series) Block {
	return Block{"type": "chart", "config": Block{"chart_type": "timeseries", "style": style, "series": series}}
}

// WithConfig returns a chart with a key of its config set, such as height, markers or thresholds.
func (b Block) WithConfig(key string, value any) Block {
	config, _ := b["config"].(Block)
	return b.With("config", config.With(key, value))
}

// Columns sets lists of blocks side by side.
func Columns(columns ...[]Block) Block { return Block{"type": "columns", "columns": columns} }

// Tab is one of Tabs.
type Tab struct {
	Label  string  `json:"label"`
	Blocks []Block `json:"blocks"`
}

// Tabs shows one at a time.
func Tabs(tabs ...Tab) Block { return Block{"type": "tab", "panels": tabs} }

// Accordion hides blocks until it is opened.
func Accordion(label string, hidden ...Block) Block {
	return Block{"type": "accordion", "label": label, "blocks": hidden}
}

// Actions is a row of elements, each of which sends a BlockAction.
func Actions(elements ...Block) Block { return Block{"type": "actions", "elements": elements} }

// Form sends its fields' values in a FormSubmit.
func Form(actionID, submitLabel string, fields ...Block) Block {
	return Block{"type": "form", "fields": fields, "submit": Block{"action_id": actionID, "label": submitLabel}}
}

// Button is an element.
func Button(actionID, label string) Block { return Input("button", actionID, label) }

// Input is an element of a kind: text_input, number_input, secret_input, date_input, toggle, media_picker or repeater.
func Input(kind, actionID, label string) Block {
	return Block{"type": kind, "action_id": actionID, "label": label}
}

// Choice is an element of a kind: select, combobox, radio or checkbox.
func Choice(kind, actionID, label string, options ...plugin.Option) Block {
	return Input(kind, actionID, label).With("options", options)
}

// Link is an element that opens an address in a new tab.
func Link(label, url string) Block { return Block{"type": "link", "label": label, "url": url} }

// Download is an element that saves the file that one of the plugin's routes answers to a GET.
func Download(label, route string, query map[string]string) Block {
	return Block{"type": "download", "label": label, "route": route, "query": query}
}
