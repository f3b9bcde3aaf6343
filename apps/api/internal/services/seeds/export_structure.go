package seeds

import (
	"context"
	"encoding/json"
	"net/http"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// keysOf returns a thing's JSON without some keys, and without those that are null.
func (x *exporter) keysOf(thing any, without ...string) object {
	var keys contracts.Data
	text, err := contracts.EncodeJSON(thing)
	x.check(err)
	x.check(json.Unmarshal(text, &keys))
	kept := object{}
	for key, value := range keys {
		if !contracts.NoValue(value) {
			kept[key] = value
		}
	}
	for _, key := range append(without, "id", "createdAt", "updatedAt", "translationGroup") {
		delete(kept, key)
	}
	return kept
}

func (x *exporter) blockTypes(context.Context) any {
	return contracts.Map(x.schema.BlockTypes, func(b contracts.BlockType) object {
		blockType := x.keysOf(b, "source")
		blockType["versions"] = contracts.Map(b.Versions, func(v contracts.BlockVersion) object { return object{"version": v.Version, "fields": v.Fields} })
		return blockType
	})
}

func (x *exporter) collections(context.Context) any {
	return contracts.Map(x.schema.Collections, func(c contracts.Collection) object {
		collection := x.keysOf(c, "source", "searchOff")
		if c.Delivery != contracts.DeliverPublicly {
			x.NotExported.Add("limits on delivery", 1, "Pilcrow reads them from a seed, and EmDash has none", c.Slug)
		}
		collection["fields"] = contracts.Map(c.Fields, func(f contracts.Field) object {
			if f.Private {
				x.NotExported.Add("the privacy of fields", 1, "Pilcrow reads it from a seed, and EmDash has none", c.Slug+"."+f.Slug)
			}
			if nearest, lacked := map[string]string{"date": "string", "geo": "json"}[f.Type]; lacked {
				x.NotExported.Add("the type "+f.Type, 1, "EmDash lacks it, so these are "+nearest+" fields", c.Slug+"."+f.Slug)
				f.Type = nearest
			}
			return x.keysOf(f, "collectionId", "columnType", "sortOrder")
		})
		return collection
	})
}

func (x *exporter) relations(ctx context.Context) any {
	all, err := x.Schema.Relations(ctx, x.who, "")
	x.check(err)
	relations := []object{}
	for _, relation := range all {
		relations = append(relations, x.keysOf(relation, "boundFields", "linkCount"))
	}
	return relations
}

func (x *exporter) taxonomies(ctx context.Context) any {
	all, err := x.Taxonomies.List(ctx, x.who, "")
	x.check(err)
	firsts, withTerms := originals{}, map[string]bool{}
	return contracts.Map(all, func(t contracts.Taxonomy) object {
		t.Collections = contracts.Where(t.Collections, func(slug string) bool { _, missing := x.schema.Collection(slug); return missing == nil })
		taxonomy := firsts.mark(x.keysOf(t), t.ID, t.Translated)
		if !withTerms[t.Name] {
			taxonomy["terms"], withTerms[t.Name] = x.terms(ctx, t.Name), true
		}
		return taxonomy
	})
}

func (x *exporter) terms(ctx context.Context, taxonomy string) []object {
	all, err := x.Taxonomies.Terms.Under(ctx, x.who.SiteID, taxonomy)
	x.check(err)
	groups, firsts := map[string][]contracts.Term{}, originals{}
	for _, term := range all {
		groups[term.TranslationGroup] = append(groups[term.TranslationGroup], term)
	}
	return contracts.Map(all, func(term contracts.Term) object {
		parent, _ := contracts.Nearest(groups[string(term.ParentID)], x.schema.Locales, term.Locale)
		return firsts.mark(pruned(object{"slug": term.Slug, "label": term.Label, "description": term.Description, "parent": parent.Slug}), term.ID, term.Translated)
	})
}

func (x *exporter) bylines(ctx context.Context) any {
	all, err := x.Bylines.Store.All(ctx, x.who.SiteID)
	x.check(err)
	firsts := originals{}
	return contracts.Map(all, func(b contracts.Byline) object {
		if b.AvatarMediaID != "" {
			x.NotExported.Add("bylines' avatars", 1, "they name files of this library", b.Slug)
		}
		return firsts.mark(x.keysOf(b, "avatarMediaId", "userId"), b.ID, b.Translated)
	})
}

func (x *exporter) menus(ctx context.Context) any {
	all, err := x.Menus.Store.All(ctx, x.who.SiteID)
	x.check(err)
	firsts := originals{}
	return contracts.Map(all, func(m contracts.Menu) object {
		return firsts.mark(object{"name": m.Name, "label": m.Label, "items": x.menuItems(ctx, m, "")}, m.ID, m.Translated)
	})
}

func (x *exporter) menuItems(ctx context.Context, m contracts.Menu, parentID contracts.NullString) []object {
	return contracts.Map(contracts.Where(m.Items, func(item contracts.MenuItem) bool { return item.ParentID == parentID }), func(item contracts.MenuItem) object {
		ref := x.menuTarget(ctx, item, m.Locale)
		if ref == "" && item.ReferenceID != "" && item.Type != "custom" {
			x.NotExported.Add("menu items' links", 1, "what they led to is gone", m.Name+": "+item.Label)
			item.Type, item.ReferenceCollection = "custom", ""
		}
		// EmDash has no headings.
		if item.Type == "custom" && item.CustomURL == "" {
			item.CustomURL = "#"
		}
		return pruned(object{
			"type": item.Type, "label": item.Label, "url": string(item.CustomURL), "ref": ref, "collection": string(item.ReferenceCollection), "target": string(item.Target),
			"titleAttr": string(item.TitleAttr), "cssClasses": string(item.CSSClasses), "children": x.menuItems(ctx, m, contracts.NullString(item.ID)),
		})
	})
}

// menuTarget is an entry's id, or a term's slug.
func (x *exporter) menuTarget(ctx context.Context, item contracts.MenuItem, locale string) string {
	c, missing := x.schema.Collection(string(item.ReferenceCollection))
	if item.Type == "taxonomy" {
		terms, err := x.Taxonomies.Terms.InGroups(ctx, x.who.SiteID, string(item.ReferenceID))
		term, _ := contracts.Nearest(terms, x.schema.Locales, locale)
		x.check(err)
		return term.Slug
	} else if item.Type == "custom" || missing != nil {
		return ""
	}
	group, err := x.Content.Entries.InGroup(ctx, c, string(item.ReferenceID), "")
	entry, _ := contracts.Nearest(contracts.Where(group, func(e contracts.Entry) bool { return !e.InTrash() }), x.schema.Locales, locale)
	x.check(err)
	return entry.ID
}

func (x *exporter) redirects(ctx context.Context) any {
	all, err := x.Redirects.Store.All(ctx, x.who.SiteID)
	x.check(err)
	redirects := []object{}
	for _, r := range all {
		if r.Type >= http.StatusBadRequest {
			x.NotExported.Add("paths that are gone", 1, "a seed has only redirects that lead somewhere", r.Source)
		} else {
			redirects = append(redirects, x.keysOf(r, "isPattern", "auto", "hits", "lastHitAt"))
		}
	}
	return redirects
}

func (x *exporter) sections(ctx context.Context) any {
	all, err := x.Layout.Sections.All(ctx, x.who.SiteID)
	x.check(err)
	return contracts.Map(all, func(s contracts.Section) object {
		section := x.keysOf(s, "source", "previewMediaId")
		section["content"] = x.withFiles(ctx, "portableText", section["content"].(json.RawMessage))
		return section
	})
}

func (x *exporter) areas(ctx context.Context) any {
	all, err := x.Layout.ListAreas(ctx, x.who)
	x.check(err)
	return contracts.Map(all, func(a contracts.WidgetArea) object {
		area := x.keysOf(a)
		area["widgets"] = contracts.Map(a.Widgets, func(w contracts.Widget) object {
			w.Content = x.withFiles(ctx, "portableText", w.Content)
			widget := x.keysOf(w, "componentProps")
			if w.ComponentProps != nil {
				widget["props"] = w.ComponentProps
			}
			return widget
		})
		return area
	})
}
