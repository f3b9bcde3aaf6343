package seeds

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"io"
	"maps"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/settings"
	"github.com/pilcrow-cms/pilcrow/packages/jsonedit"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type object = map[string]any

// exporter keeps its first failure, so that its steps read in a line.
type exporter struct {
	*Service
	contracts.Exported
	who    contracts.Actor
	schema contracts.Schema
	out    *bufio.Writer
	err    error
}

func (x *exporter) check(err error) { x.err = cmp.Or(x.err, err) }

func (x *exporter) write(before string, value any) {
	text, err := contracts.EncodeJSON(value)
	x.check(err)
	_, err = x.out.WriteString(before + string(text))
	x.check(err)
}

// Export writes a site as a seed that EmDash can apply. Files are named by their addresses here.
func (s *Service) Export(ctx context.Context, who contracts.Actor, w io.Writer) (contracts.Exported, error) {
	x := &exporter{Service: s, who: who, out: bufio.NewWriter(w)}
	if x.check(s.Require(who, contracts.SiteExport)); x.err == nil {
		x.schema, x.err = s.Schema.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
	}
	if x.err != nil {
		return x.Exported, x.err
	}
	x.write(`{"version":"1",`+"\n"+`"defaultLocale":`, x.schema.Locales.Default())
	for _, section := range []struct {
		name string
		of   func(context.Context) any
	}{
		{"settings", x.settings}, {"blockTypes", x.blockTypes}, {"collections", x.collections}, {"relations", x.relations}, {"taxonomies", x.taxonomies},
		{"bylines", x.bylines}, {"menus", x.menus}, {"redirects", x.redirects}, {"sections", x.sections}, {"widgetAreas", x.areas},
	} {
		x.write(",\n\""+section.name+`":`, section.of(ctx))
	}
	_, _ = x.out.WriteString(",\n" + `"content":{`) // Flush has the error
	for i, c := range x.schema.Collections {
		x.write(map[bool]string{true: ","}[i > 0]+"\n", c.Slug)
		x.entries(ctx, c)
	}
	_, _ = x.out.WriteString("}}\n")
	comments, err := s.Comments.Store.Counts(ctx, who.SiteID, contracts.Map(x.schema.Collections, func(c contracts.Collection) string { return c.ID }), "")
	for _, count := range comments {
		x.NotExported.Add("comments", count, "a seed has none; a site's archive does")
	}
	return x.Exported, cmp.Or(x.err, err, x.out.Flush())
}

func (x *exporter) settings(ctx context.Context) any {
	all, err := x.Settings.Get(ctx, x.who)
	x.check(err)
	all = maps.Clone(all)
	for name, value := range all {
		if len(settings.FilesNamed(contracts.Settings{name: value})) > 0 {
			x.NotExported.Add("settings", 1, "they name files of this library", name)
			delete(all, name)
		}
	}
	return all
}

func (x *exporter) entries(ctx context.Context, c contracts.Collection) {
	_, all, err := x.Content.Outgoing(ctx, x.who, c.Slug, &x.NotExported)
	if x.check(err); x.err != nil {
		return
	}
	_, _ = x.out.WriteString(":[")
	firsts, before := originals{}, "\n"
	for e, err := range all {
		if x.check(err); x.err != nil {
			return
		}
		x.write(before, firsts.mark(x.entry(ctx, c, e), e.ID, e.Language()))
		x.Entries, before = x.Entries+1, ",\n"
	}
	_, _ = x.out.WriteString("]")
}

// originals holds the first of each translation group, which the others name.
type originals map[string]string

func (firsts originals) mark(thing object, id string, language contracts.Translated) object {
	if thing["id"], thing["locale"] = id, language.Locale; firsts[language.TranslationGroup] != "" {
		thing["translationOf"] = firsts[language.TranslationGroup]
	} else {
		firsts[language.TranslationGroup] = id
	}
	return thing
}

func (x *exporter) entry(ctx context.Context, c contracts.Collection, e content.Outgoing) object {
	data, terms, credits := object{}, map[string][]string{}, []object{}
	if !e.IsLive() {
		x.share(ctx, c, e.Entry)
	}
	for _, f := range c.Stored {
		if value := e.Data[f.Slug]; value != nil {
			data[f.Slug] = fieldtypes.Walk(f.FieldOptions, "", value, func(holder contracts.FieldOptions, _ string, part json.RawMessage) json.RawMessage {
				return x.withFiles(ctx, holder.Type, part)
			})
		}
	}
	for _, f := range c.References() {
		if targets := e.References[f.Slug]; len(targets) > 0 && x.carriesLinks(f) {
			names := contracts.Map(targets, func(target contracts.Entry) string { return refPrefix + target.ID })
			if data[f.Slug] = names; !*f.Rules().Multiple {
				data[f.Slug] = names[0]
			}
		}
	}
	for _, term := range e.Terms {
		terms[term.Taxonomy] = append(terms[term.Taxonomy], term.Slug)
	}
	for _, credit := range e.Credits {
		credits = append(credits, pruned(object{"byline": credit.Byline.ID, "roleLabel": string(credit.RoleLabel)}))
	}
	entry := object{
		"slug": cmp.Or(string(e.Slug), e.ID), "status": contracts.Published, "data": data, "taxonomies": terms, "bylines": credits,
		"createdAt": e.CreatedAt, "publishedAt": e.PublishedAt.String(),
	}
	if !e.IsLive() {
		entry["status"] = contracts.Draft
	}
	if !e.ScheduledAt.IsZero() {
		x.NotExported.Add("schedules", 1, "a seed has none", c.Slug+"/"+string(e.Slug))
	}
	if contracts.IsID(string(e.SEO.Image)) {
		e.SEO.Image = contracts.NullString(x.address(ctx, string(e.SEO.Image)))
	}
	if c.HasSEO && e.SEO != (contracts.SEO{}) {
		entry["seo"] = e.SEO
	}
	return pruned(entry)
}

// share gives a draft the values that it shares with a published translation, since a seed has one for all.
func (x *exporter) share(ctx context.Context, c contracts.Collection, e contracts.Entry) {
	live, err := x.Content.LiveTranslation(ctx, c, e)
	x.check(err)
	for _, f := range c.Shared() {
		if value := live.Data[f.Slug]; live.IsLive() && !bytes.Equal(value, e.Data[f.Slug]) {
			e.Data[f.Slug] = value
			x.NotExported.Add("drafts' changes to values that translations share", 1, "a seed has the published ones", c.Slug+"/"+string(e.Slug))
		}
	}
}

// carriesLinks picks one end of each relation, so that no link is made twice.
func (x *exporter) carriesLinks(f contracts.Field) bool {
	parent, _ := x.schema.CollectionByID(f.End.ParentCollectionID)
	_, shownAtParent := contracts.Find(parent.Fields, func(other contracts.Field) bool {
		return other.End.ID == f.End.ID && other.End.Side == contracts.Parent
	})
	return f.End.Side == contracts.Parent || !shownAtParent
}

func (x *exporter) address(ctx context.Context, id string) string {
	addresses, err := x.Media.Addresses(ctx, x.who.SiteID, id)
	x.check(err)
	return addresses[id]
}

// withFiles puts a {"$media": …} for each file of the library that a value of some type names.
func (x *exporter) withFiles(ctx context.Context, fieldType string, value json.RawMessage) json.RawMessage {
	switch said := gjson.ParseBytes(value); fieldType {
	case "portableText":
		return jsonedit.Each(value, func(_ string, block json.RawMessage) json.RawMessage {
			return jsonedit.Each(block, func(key string, part json.RawMessage) json.RawMessage {
				return x.withFiles(ctx, map[string]string{"asset": "file"}[key], part)
			})
		})
	case "image", "file":
		id := cmp.Or(said.Get("_ref").Str, said.Get("id").Str)
		if !contracts.IsID(id) {
			return value
		}
		item, found, err := x.Media.Library.Find(ctx, x.who.SiteID, id)
		if x.check(err); !found {
			return contracts.Null()
		}
		x.Files++
		value, err = contracts.EncodeJSON(object{"$media": pruned(object{
			"url": x.address(ctx, id), "filename": item.Filename, "alt": cmp.Or(said.Get("alt").Str, string(item.Alt)), "caption": cmp.Or(said.Get("caption").Str, string(item.Caption)),
		})})
		x.check(err)
	}
	return value
}

// pruned leaves out the texts that are empty.
func pruned(thing object) object {
	maps.DeleteFunc(thing, func(_ string, value any) bool { text, isText := value.(string); return isText && text == "" })
	return thing
}
