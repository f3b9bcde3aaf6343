package feeds

import (
	"cmp"
	"context"
	"html"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/delivery"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/packages/syndication"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const defaultLength = 20

// Feed returns a collection's newest entries. name is its slug with .rss, .atom or .json, and asked is the request's query, for the link to itself.
func (s *Service) Feed(ctx context.Context, site contracts.SiteRef, name string, query delivery.Query, asked url.Values) (Document, error) {
	slug, extension, _ := strings.Cut(name, ".")
	format, known := map[string]struct {
		contentType string
		write       func(syndication.Feed) ([]byte, error)
	}{
		"rss": {syndication.RSSType, syndication.Feed.RSS}, "atom": {syndication.AtomType, syndication.Feed.Atom}, "json": {syndication.JSONType, syndication.Feed.JSON},
	}[extension]
	if !known {
		return Document{}, contracts.NotFound.Errorf("A feed's name is a collection's slug with .rss, .atom or .json.")
	}
	query.Collection, query.Format, query.Limit = slug, fieldtypes.HTML, cmp.Or(query.Limit, new(defaultLength))
	page, listErr := s.Delivery.List(ctx, site, query)
	schema, schemaErr := s.Catalog.Schema(ctx, site)
	sight, closed := entries.Publicly(schema, site).Collection(slug)
	from, err := s.publisher(ctx, site.ID)
	if err := cmp.Or(listErr, schemaErr, closed, err); err != nil {
		return Document{}, err
	}
	feed := syndication.Feed{
		Title: cmp.Or(from.Title, from.Name) + ": " + sight.Label, Description: cmp.Or(sight.Description, from.Tagline), Language: cmp.Or(query.Locale, from.DefaultLocale),
		Home: from.origin + "/", Self: from.addressOf("feeds/"+name, maps.Clone(asked)), Updated: sight.UpdatedAt.Std(),
	}
	for i, entry := range page.Items {
		if feed.Items = append(feed.Items, itemOf(sight.Collection, entry, from.origin)); i == 0 || entry.UpdatedAt.Std().After(feed.Updated) {
			feed.Updated = entry.UpdatedAt.Std()
		}
	}
	body, err := format.write(feed)
	return Document{format.contentType, body}, err
}

func itemOf(c contracts.Collection, e delivery.PublicEntry, origin string) syndication.Item {
	item := syndication.Item{
		ID: "urn:pilcrow:entry:" + e.ID, Title: cmp.Or(c.TitleOf(e.Data), string(e.Slug), e.ID), Language: e.Locale, Published: e.PublishedAt.Std(), Updated: e.UpdatedAt.Std(),
		Summary: cmp.Or(e.Data.Text("excerpt"), e.Data.Text("summary"), e.Data.Text("description")),
		Authors: contracts.Map(e.Bylines, func(b delivery.PublicByline) string { return b.DisplayName }),
	}
	if c.Routable {
		item.URL = origin + c.PathOf(contracts.Entry{ID: e.ID, Slug: e.Slug, Locale: e.Locale, PublishedAt: e.PublishedAt})
	}
	for _, f := range c.Fields {
		switch f.Type {
		case "portableText":
			text := e.Data.Text(f.Slug)
			if item.HTML += text; text == item.Summary {
				item.Summary = "" // it is HTML, and a summary is plain
			}
		case "image":
			item.Image = cmp.Or(item.Image, gjson.GetBytes(e.Data[f.Slug], "url").Str)
		}
	}
	item.HTML = withAbsoluteAddresses(item.HTML, cmp.Or(item.URL, origin+"/"))
	if e.SEO != nil {
		item.Summary = cmp.Or(item.Summary, string(e.SEO.Description))
	}
	for _, taxonomy := range slices.Sorted(maps.Keys(e.Terms)) {
		item.Categories = append(item.Categories, contracts.Map(e.Terms[taxonomy], func(t delivery.PublicTerm) string { return t.Label })...)
	}
	return item
}

// address matches up to one in a tag of our own HTML, where every attribute is in double quotes and text has no bare bracket.
var address = regexp.MustCompile(`(<\w+(?: [\w-]+(?:="[^"]*")?)*? (?:href|src)=")([^"]*)`)

// withAbsoluteAddresses is for readers of a feed, who would take a relative one to be on this server.
func withAbsoluteAddresses(text, page string) string {
	base, err := url.Parse(page)
	if err != nil {
		return text
	}
	return address.ReplaceAllStringFunc(text, func(match string) string {
		parts := address.FindStringSubmatch(match)
		if target, err := url.Parse(html.UnescapeString(parts[2])); err == nil && !target.IsAbs() {
			return parts[1] + html.EscapeString(base.ResolveReference(target).String())
		}
		return match
	})
}
