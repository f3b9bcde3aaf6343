package media

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"maps"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/packages/jsonedit"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// mention is a place where an entry's value names a file of the library.
type mention struct {
	field contracts.Field
	// holder is the field itself, or the sub-field of it, whose value this is.
	holder   contracts.FieldOptions
	path, id string
	// kind is in EmDash's words, such as image_field.
	kind  string
	value json.RawMessage
}

func (m mention) inRichText() bool { return m.holder.Type == "portableText" }

// eachMention replaces the value of each mention in data with what visit returns.
func eachMention(c contracts.Collection, data contracts.Data, visit func(mention) json.RawMessage) {
	for _, field := range c.Fields {
		raw, has := data[field.Slug]
		if !has || field.Storage != contracts.StoreJSON {
			continue
		}
		data[field.Slug] = fieldtypes.Walk(field.FieldOptions, field.Slug, raw, func(holder contracts.FieldOptions, path string, raw json.RawMessage) json.RawMessage {
			switch m := (mention{field: field, holder: holder, path: path, kind: holder.Type + "_field", value: raw}); holder.Type {
			case "image", "file":
				if value := gjson.ParseBytes(raw); value.Get("provider").Str != fieldtypes.External {
					m.id = cmp.Or(value.Get("id").Str, value.Str)
					return visit(m)
				}
			case "portableText":
				return eachAsset(m, visit)
			}
			return raw
		})
	}
}

// eachAsset visits the asset of each block of rich text that has one.
func eachAsset(text mention, visit func(mention) json.RawMessage) json.RawMessage {
	if !gjson.GetBytes(text.value, "#.asset|0").Exists() {
		return text.value
	}
	return jsonedit.Each(text.value, func(index string, block json.RawMessage) json.RawMessage {
		return jsonedit.Each(block, func(key string, asset json.RawMessage) json.RawMessage {
			m := text
			if m.id = cmp.Or(gjson.GetBytes(asset, "_ref").Str, gjson.GetBytes(asset, "id").Str); key != "asset" || !contracts.IsID(m.id) {
				return asset
			}
			if m.path, m.value, m.kind = text.path+"."+index, asset, "portable_text_image"; gjson.GetBytes(block, "_type").Str == "video" {
				m.kind = "portable_text_video"
			}
			return visit(m)
		})
	})
}

// mayMention rules most entries out without parsing them. A key may be spelt with escapes.
func mayMention(c contracts.Collection, data contracts.Data) bool {
	for i := range c.Fields {
		if f := &c.Fields[i]; f.Storage == contracts.StoreJSON {
			if raw := data[f.Slug]; raw != nil && (f.Type != "portableText" || bytes.Contains(raw, []byte(`asset"`)) || bytes.Contains(raw, []byte(`\u00`))) {
				return true
			}
		}
	}
	return false
}

func mentions(c contracts.Collection, data contracts.Data) (found []mention) {
	if !mayMention(c, data) {
		return nil
	}
	eachMention(c, maps.Clone(data), func(m mention) json.RawMessage {
		found = append(found, m)
		return m.value
	})
	return found
}

// named returns the items that some entries name, by id, with one query.
func (s *Service) named(ctx context.Context, c contracts.Collection, all ...contracts.Data) (map[string]contracts.Media, error) {
	var ids []string
	for _, data := range all {
		for _, m := range mentions(c, data) {
			ids = append(ids, m.id)
		}
	}
	if len(ids) == 0 {
		return nil, nil
	}
	return s.ready(ctx, c.SiteID, ids)
}

// ready returns those of some items that can be served, by id. What is no id is passed over.
func (s *Service) ready(ctx context.Context, siteID string, ids []string) (map[string]contracts.Media, error) {
	found, err := reading.Recall(ctx, reading.Source[contracts.Media]{
		Kind: contracts.MediaTag, KeyOf: func(item contracts.Media) string { return item.ID },
		Load: func(ids []string) ([]contracts.Media, error) { return s.Library.Ready(ctx, siteID, ids) },
	}, contracts.Where(ids, contracts.IsID))
	byID := make(map[string]contracts.Media, len(found))
	for id, items := range found {
		if len(items) > 0 {
			byID[id] = items[0]
		}
	}
	return byID, err
}
