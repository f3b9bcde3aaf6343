package mcpapi

import (
	"context"
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/packages/portabletext/lossless"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// richText converts entries' rich text from and to Markdown, also within rows and blocks.
type richText struct{ content *content.Service }

// collection is for converting alone, which needs no scope for the schema.
func (r richText) collection(ctx context.Context, who contracts.Actor, slug string) (contracts.Collection, error) {
	schema, err := r.content.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
	if err != nil {
		return contracts.Collection{}, err
	}
	return schema.Collection(slug)
}

func eachRichText(c contracts.Collection, data contracts.Data, edit func(path string, value json.RawMessage) json.RawMessage) {
	for _, f := range c.Fields {
		if raw, has := data[f.Slug]; has && f.Storage == contracts.StoreJSON {
			data[f.Slug] = fieldtypes.Walk(f.FieldOptions, f.Slug, raw, func(f contracts.FieldOptions, path string, value json.RawMessage) json.RawMessage {
				if f.Type != "portableText" {
					return value
				}
				return edit(path, value)
			})
		}
	}
}

// show rewrites what a service has just returned, in place. A text that is past Markdown's limits stays as it is.
func (r richText) show(ctx context.Context, who contracts.Actor, collection string, as Formatted, all ...contracts.Data) error {
	if !as.Markdown {
		return nil
	}
	c, err := r.collection(ctx, who, collection)
	for _, data := range all {
		eachRichText(c, data, func(_ string, blocks json.RawMessage) json.RawMessage {
			if text, fits := lossless.Markdown(blocks); fits {
				return contracts.JSONString(text)
			}
			return blocks
		})
	}
	return err
}

// accept reads the Markdown in data, in place. Blocks that are unchanged from previous stay exactly as they were.
func accept(c contracts.Collection, data, previous contracts.Data) error {
	before := map[string]json.RawMessage{}
	eachRichText(c, previous, func(path string, blocks json.RawMessage) json.RawMessage {
		before[path] = blocks
		return blocks
	})
	var issues contracts.Issues
	eachRichText(c, data, func(path string, value json.RawMessage) json.RawMessage {
		var text string
		if value[0] != '"' || json.Unmarshal(value, &text) != nil {
			return value
		}
		blocks, err := lossless.Blocks(text, before[path])
		if err != nil {
			issues.Add(path, contracts.IssueInvalidFormat, "%v", err)
			return value
		}
		return blocks
	})
	return issues.Err()
}
