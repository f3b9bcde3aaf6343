package feeds

import (
	"cmp"
	"context"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/packages/syndication"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	sitemapRoute = "sitemap.xml"
	batchSize    = 2000
)

// Sitemap returns one part, counted from 1. Without a part it is the only one or, when there are several, their index.
func (s *Service) Sitemap(ctx context.Context, site contracts.SiteRef, part *int) (Document, error) {
	from, err := s.publisher(ctx, site.ID)
	if err != nil {
		return Document{}, err
	}
	var pages []syndication.Page
	err = s.Catalog.Read(ctx, site, func(schema contracts.Schema) error {
		pages = nil
		listed := map[string]bool{}
		reading.Shows(ctx, contracts.SchemaTag.Of(site.ID))
		// A sitemap is for crawlers, so a token opens nothing here.
		for _, sight := range entries.Publicly(schema, contracts.SiteRef{ID: site.ID}).All() {
			own, err := s.pagesOf(ctx, sight.Collection, from.origin, listed)
			if pages = append(pages, own...); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return Document{}, err
	}
	files, document := syndication.Split(pages), Document{ContentType: syndication.SitemapType}
	switch number := *cmp.Or(part, new(1)); {
	case number < 1 || number > len(files):
		err = contracts.NotFound.Errorf("The sitemap has pages 1 to %d.", len(files))
	case part == nil && len(files) > 1:
		document.Body, err = syndication.SitemapIndex(index(files, from))
	default:
		document.Body, err = syndication.Sitemap(files[number-1])
	}
	return document, err
}

func index(files [][]syndication.Page, from publisher) (sitemaps []syndication.Page) {
	for i, pages := range files {
		latest := slices.MaxFunc(pages, func(a, b syndication.Page) int { return a.Modified.Compare(b.Modified) })
		sitemaps = append(sitemaps, syndication.Page{URL: from.addressOf(sitemapRoute, url.Values{"page": {strconv.Itoa(i + 1)}}), Modified: latest.Modified})
	}
	return sitemaps
}

// pagesOf lists a collection's published entries, oldest first, so that a new one moves no other to another file.
func (s *Service) pagesOf(ctx context.Context, c contracts.Collection, origin string, listed map[string]bool) (pages []syndication.Page, err error) {
	if !c.Routable {
		return nil, nil
	}
	reading.Shows(ctx, contracts.ListTag.Of(c.ID))
	c = c.Only(func(contracts.Field) bool { return false })
	var groups []string
	versions := map[string][]syndication.Alternate{}
	for after, more := "", true; more; {
		batch, err := s.Screen.Read(ctx, c, func(c contracts.Collection) ([]contracts.Entry, error) {
			batch, err := s.Rows.After(ctx, c, after, batchSize)
			if more = len(batch) == batchSize; more {
				after = batch[batchSize-1].ID
			}
			return batch, err
		})
		if err != nil {
			return nil, err
		}
		for _, e := range batch {
			// Entries can share an address: translations with one slug, or two collections with one pattern.
			if address := origin + c.PathOf(e); e.IsLive() && !listed[address] && (!c.HasSEO || wantsIndexing(e.SEO, address, origin)) {
				listed[address], groups = true, append(groups, e.TranslationGroup)
				pages = append(pages, syndication.Page{URL: address, Modified: e.LiveUpdatedAt.Std()})
				versions[e.TranslationGroup] = append(versions[e.TranslationGroup], syndication.Alternate{Language: e.Locale, URL: address})
			}
		}
	}
	for i, group := range groups {
		if all := versions[group]; len(all) > 1 {
			// The default locale's, or else the oldest.
			first := all[max(0, slices.IndexFunc(all, func(a syndication.Alternate) bool { return strings.EqualFold(a.Language, c.Locales.Default()) }))]
			pages[i].Alternates = append(slices.Clip(all), syndication.Alternate{Language: "x-default", URL: first.URL})
		}
	}
	return pages, nil
}

func wantsIndexing(seo contracts.SEO, address, origin string) bool {
	canonical := string(seo.Canonical)
	return !seo.NoIndex && (canonical == "" || canonical == address || origin+canonical == address)
}
