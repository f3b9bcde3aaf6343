package fieldtypes

import (
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/packages/portabletext"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Format is a form that readers may have rich text in. Any other leaves it Portable Text.
type Format string

// The formats that make it a string.
const (
	HTML     Format = "html"
	Markdown Format = "markdown"
)

// Apply rewrites the rich text in some of a collection's entries in place, also within rows and blocks.
func (format Format) Apply(c contracts.Collection, all ...contracts.Data) {
	if format != HTML && format != Markdown {
		return
	}
	for _, data := range all {
		for _, f := range c.Fields {
			if raw, has := data[f.Slug]; has && f.Storage == contracts.StoreJSON {
				data[f.Slug] = Walk(f.FieldOptions, f.Slug, raw, format.rewrite)
			}
		}
	}
}

func (format Format) rewrite(f contracts.FieldOptions, _ string, raw json.RawMessage) json.RawMessage {
	switch {
	case f.Type != "portableText":
		return raw
	case format == HTML:
		return contracts.JSONString(portabletext.HTML(raw))
	}
	return contracts.JSONString(portabletext.Markdown(raw))
}
