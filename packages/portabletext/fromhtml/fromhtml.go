// Package fromhtml reads HTML as Portable Text. What has no counterpart is kept as an HTML block.
package fromhtml

import (
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// Block is any of the objects that Convert makes.
type Block struct {
	Type     string `json:"_type"`
	Key      string `json:"_key"`
	Style    string `json:"style,omitempty"`
	ListItem string `json:"listItem,omitempty"`
	Level    int    `json:"level,omitempty"`
	MarkDefs []Link `json:"markDefs,omitzero"`
	Children []Span `json:"children,omitzero"`

	Asset     *Asset `json:"asset,omitempty"`
	Alt       string `json:"alt,omitempty"`
	Caption   string `json:"caption,omitempty"`
	Width     int    `json:"width,omitempty"`
	Height    int    `json:"height,omitempty"`
	Alignment string `json:"alignment,omitempty"`
	Link      string `json:"link,omitempty"`

	Code     string `json:"code,omitempty"`
	Language string `json:"language,omitempty"`
	URL      string `json:"url,omitempty"`
	Provider string `json:"provider,omitempty"`
	HTML     string `json:"html,omitempty"`
	Origin   string `json:"originalBlockName,omitempty"`

	HasHeaderRow bool    `json:"hasHeaderRow,omitempty"`
	Rows         []Block `json:"rows,omitempty"`
	Cells        []Block `json:"cells,omitempty"`
	Content      []Span  `json:"content,omitzero"`
	IsHeader     bool    `json:"isHeader,omitempty"`
	Colspan      int     `json:"colspan,omitempty"`
	Rowspan      int     `json:"rowspan,omitempty"`
}

// Span is text with the same marks throughout.
type Span struct {
	Type  string   `json:"_type"`
	Key   string   `json:"_key"`
	Text  string   `json:"text"`
	Marks []string `json:"marks"`
}

// Link defines a mark.
type Link struct {
	Type  string `json:"_type"`
	Key   string `json:"_key"`
	Href  string `json:"href"`
	Blank bool   `json:"blank,omitempty"`
}

// Asset is where a file is. It has a Ref if it is in the library.
type Asset struct {
	Ref string `json:"_ref,omitempty"`
	URL string `json:"url"`
}

// Options says how HTML is meant.
type Options struct {
	// Newlines makes a blank line end a paragraph and any other a line, as in WordPress's classic editor.
	Newlines bool
	// Locate says where a file now is. shown is set for one that the page shows, rather than links to.
	Locate func(address string, shown bool) (Asset, bool)
	// Keeps picks the elements that stay HTML, by their classes.
	Keeps func(classes []string) bool
}

// Change is a way in which the blocks say less than the HTML did.
type Change int

// The changes.
const (
	// KeptAsHTML is a part that became an HTML block.
	KeptAsHTML Change = iota
	// Unstyled is an element whose text is kept, and not its look.
	Unstyled
	// UnsafeLink is an address that would run a script.
	UnsafeLink
	// Remark is an HTML comment.
	Remark
	// Anchor is a link to a place in the same text.
	Anchor
	// Hidden is an element that readers did not see, which became an HTML block.
	Hidden
)

// Result is a converted text.
type Result struct {
	Blocks  []Block
	Changes map[Change]int
	// Tooltips is the title attributes that are left out, such as what an abbreviation stands for.
	Tooltips []string
}

type converter struct {
	Options
	Result
	line   line
	keys   int
	hidden []*html.Node
}

// Convert never fails. The same HTML gives the same blocks, keys and all.
func Convert(markup string, options Options) Result {
	c := converter{Options: options, Result: Result{Blocks: []Block{}, Changes: map[Change]int{}}}
	nodes, err := parse(markup)
	if err != nil { // nested too deeply
		c.keep(markup, "")
	}
	for _, n := range nodes {
		c.walk(n, place{})
		c.keepHidden()
	}
	c.endLine()
	c.keepHidden()
	return c.Result
}

func parse(markup string) ([]*html.Node, error) {
	return html.ParseFragment(strings.NewReader(markup), &html.Node{Type: html.ElementNode, Data: "body", DataAtom: atom.Body})
}

func (c *converter) key() string {
	c.keys++
	return "k" + strconv.FormatInt(int64(c.keys), 36)
}

func (c *converter) add(block Block) {
	c.endLine()
	block.Key = c.key()
	c.Blocks = append(c.Blocks, block)
}

// Markers are rules, which end a paragraph and hold nothing.
const (
	verbatimMarker = "data-verbatim"
	originMarker   = "data-verbatim-of"
	embedMarker    = "data-embeds"
)

// Verbatim is markup that Convert turns into an HTML block of exactly this text. origin names what it was.
func Verbatim(markup, origin string) string {
	return `<hr ` + verbatimMarker + `="` + html.EscapeString(markup) + `" ` + originMarker + `="` + html.EscapeString(origin) + `">`
}

// Embed is markup that Convert turns into an embed.
func Embed(address string) string {
	return `<hr ` + embedMarker + `="` + html.EscapeString(address) + `">`
}
