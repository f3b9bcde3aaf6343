package pluginaccess

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/packages/jsonguard"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Entries implements pluginrun.Site.
func (s *Services) Entries(ctx context.Context, c contracts.Collection, all []contracts.Entry, withTerms bool) (_ []plugin.Entry, err error) {
	var terms map[string][]contracts.Term
	var parents map[string]string
	if withTerms {
		if terms, err = s.Taxonomies.Of(ctx, c, all); err == nil {
			parents, err = s.Taxonomies.Parents(ctx, c.SiteID, slices.Concat(slices.Collect(maps.Values(terms))...))
		}
	}
	return contracts.Map(all, func(e contracts.Entry) plugin.Entry {
		item := content.EntryItem{
			ID: e.ID, Type: c.Slug, Slug: e.Slug, Status: e.Status, Locale: e.Locale, TranslationGroup: e.TranslationGroup, Data: e.Data,
			CreatedAt: e.CreatedAt, UpdatedAt: cmp.Or(e.UpdatedAt, e.LiveUpdatedAt), PublishedAt: e.PublishedAt, ScheduledAt: e.ScheduledAt,
		}
		if c.HasSEO {
			item.SEO = &e.SEO
		}
		entry := entryOf(item)
		entry.Terms = map[string][]string{}
		for _, term := range terms[e.ID] {
			entry.Terms[term.Taxonomy] = append(entry.Terms[term.Taxonomy], term.Slug)
			for group := term.TranslationGroup; group != "" && !slices.Contains(entry.TermGroups, group); group = parents[group] {
				entry.TermGroups = append(entry.TermGroups, group)
			}
		}
		return entry
	}), err
}

func entryOf(item content.EntryItem) plugin.Entry {
	entry := plugin.Entry{
		ID: item.ID, Type: item.Type, Slug: string(item.Slug), Status: string(item.Status), Locale: item.Locale, TranslationGroup: item.TranslationGroup, Data: plugin.Data{},
		UpdatedAt: item.UpdatedAt.Std(), PublishedAt: item.PublishedAt.Ptr(), ScheduledAt: item.ScheduledAt.Ptr(),
	}
	if maps.Copy(entry.Data, item.Data); !item.CreatedAt.IsZero() {
		entry.CreatedAt = item.CreatedAt.Std()
	}
	if item.SEO != nil {
		entry.SEO, _ = plugin.Encode(item.SEO) // it holds only text and a boolean
	}
	return entry
}

type contentAccess struct{ *call }

func (c contentAccess) Get(collection, id string) (*plugin.Entry, error) {
	if err := checkText(id); err != nil {
		return nil, err
	}
	result, err := c.Content.Get(c.ctx, c.who, contracts.EntryRef{Collection: collection, Key: id})
	return orNil(c.call, entryOf(result.Item), err)
}

func (c contentAccess) Public(collection, id string) (*plugin.PublicEntry, error) {
	if checkText(collection, id) != nil {
		return nil, nil
	}
	of, e, err := c.Delivery.Find(c.ctx, contracts.SiteRef{ID: c.who.SiteID}, contracts.EntryRef{Collection: collection, Key: id})
	if refusal, refused := contracts.AsRefusal(err); refused && refusal.Code.Kind != contracts.KindUnavailable {
		return nil, nil
	} else if err != nil {
		return nil, c.outward(err)
	}
	public := &plugin.PublicEntry{EntryRef: plugin.EntryRef{ID: e.ID, Collection: of.Slug, Slug: string(e.Slug), Title: of.TitleOf(e.Data)}}
	if of.Routable {
		public.Path = of.PathOf(e)
	}
	return public, nil
}

func (c contentAccess) Collections() (models []plugin.Model, err error) {
	err = c.Delivery.Catalog.Read(c.ctx, contracts.SiteRef{ID: c.who.SiteID}, func(schema contracts.Schema) error {
		models = contracts.Map(schema.Collections, func(of contracts.Collection) plugin.Model {
			title, _ := of.Title()
			fields := contracts.Map(of.Fields, func(f contracts.Field) plugin.Field { return plugin.Field{Slug: f.Slug, Label: f.Label, Type: f.Type} })
			return plugin.Model{ID: of.ID, Slug: of.Slug, Label: of.Label, TitleField: title.Slug, Fields: fields}
		})
		return nil
	})
	return models, c.outward(err)
}

func (c contentAccess) List(collection string, query plugin.EntryQuery) (page plugin.List[plugin.Entry], err error) {
	orderBy, descending := strings.CutPrefix(query.OrderBy, "-")
	input := content.ListInput{
		Status: cmp.Or(query.Status, string(contracts.Published)), Locale: query.Locale, FieldFilters: string(query.FieldFilters),
		OrderBy: orderBy, Cursor: query.Cursor, Limit: limitOf(query.Limit),
	}
	if orderBy != "" && !descending {
		input.Order = "asc"
	}
	if err := checkText(input.FieldFilters, input.Cursor); err != nil {
		return page, err
	}
	list, err := c.Content.List(c.ctx, c.who, collection, input)
	return plugin.List[plugin.Entry]{Items: contracts.Map(list.Items, entryOf), Cursor: list.NextCursor}, c.outward(err)
}

func (c contentAccess) Create(collection string, input plugin.EntryInput) (plugin.Entry, error) {
	var entry content.NewEntry
	if err := asBody(input, &entry); err != nil {
		return plugin.Entry{}, c.outward(err)
	}
	entry.Locale = input.Locale
	result, err := c.Content.Create(c.ctx, c.who, collection, entry)
	return entryOf(result.Item), c.outward(err)
}

func (c contentAccess) Update(collection, id string, input plugin.EntryInput) (plugin.Entry, error) {
	var patch content.EntryPatch
	if err := cmp.Or(checkText(id), asBody(input, &patch)); err != nil {
		return plugin.Entry{}, c.outward(err)
	}
	result, err := c.Content.Update(c.ctx, c.who, contracts.EntryRef{Collection: collection, Key: id}, patch)
	return entryOf(result.Item), c.outward(err)
}

// asBody puts input through the checks that a request's body meets.
func asBody(input plugin.EntryInput, into any) error {
	body, err := plugin.Encode(struct {
		Data plugin.Data     `json:"data,omitempty"`
		Slug string          `json:"slug,omitempty"`
		SEO  json.RawMessage `json:"seo,omitempty"`
	}{input.Data, input.Slug, input.SEO})
	if len(body) > contracts.MaxBodyBytes {
		return contracts.Invalid("data", "must be at most %d MB", contracts.MaxBodyBytes>>20)
	}
	if err == nil {
		body, err = jsonguard.Clean(body, contracts.MaxJSONDepth)
	}
	if err = cmp.Or(err, json.Unmarshal(body, into)); err != nil {
		return contracts.Invalid("data", "cannot be read: %v", err)
	}
	return nil
}

func (c contentAccess) Delete(collection, id string) (bool, error) {
	if err := checkText(id); err != nil {
		return false, err
	}
	_, err := c.Content.Trash(c.ctx, c.who, contracts.EntryRef{Collection: collection, Key: id}, content.Guard{})
	return c.existed(err)
}
