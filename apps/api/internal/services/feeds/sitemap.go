package feeds

import (
	"cmp"
	"context"
	"net/url"
	"slices"
	"strconv"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/packages/syndication"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	sitemapRoute = "sitemap.xml"
	// A site with more entries than this is not read whole for each part, but divided beforehand, by rowsInAPart.
	maxReadWhole = 100_000
	rowsInAPart  = 10_000
)

// Sitemap returns one part, counted from 1. Without a part it is the only one or, when there are several, their index.
func (s *Service) Sitemap(ctx context.Context, site contracts.SiteRef, part *int) (Document, error) {
	from, err := s.publisher(ctx, site.ID)
	if err != nil {
		return Document{}, err
	}
	var files [][]syndication.Page
	err = s.Catalog.Read(ctx, site, func(schema contracts.Schema) error {
		all, rows, err := s.routable(ctx, site, schema)
		if err == nil && rows <= maxReadWhole {
			files, err = s.allFiles(ctx, all, from)
		} else if err == nil {
			files, err = s.oneFile(ctx, all, from, *cmp.Or(part, new(0)))
		}
		return err
	})
	if err != nil {
		return Document{}, err
	}
	document := Document{ContentType: syndication.SitemapType}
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

// routable returns the collections to list, without their fields, and how many rows they have.
func (s *Service) routable(ctx context.Context, site contracts.SiteRef, schema contracts.Schema) (all []contracts.Collection, rows int, _ error) {
	reading.Shows(ctx, contracts.SchemaTag.Of(site.ID))
	// A sitemap is for crawlers, so a token opens nothing here.
	for _, sight := range entries.Publicly(schema, contracts.SiteRef{ID: site.ID}).All() {
		if c := sight.Collection; c.Routable {
			reading.Shows(ctx, contracts.ListTag.Of(c.ID))
			count, err := s.Rows.CountAll(ctx, c)
			if err != nil {
				return nil, 0, err
			}
			all, rows = append(all, c.Only(func(contracts.Field) bool { return false })), rows+count
		}
	}
	return all, rows, nil
}

// allFiles lists entries oldest first, so that a new one moves no other to another file.
func (s *Service) allFiles(ctx context.Context, all []contracts.Collection, from publisher) ([][]syndication.Page, error) {
	const batchSize = 2000
	list := newListing(from.origin)
	for _, c := range all {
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
			list.add(c, batch)
		}
		list.linkTranslations(c)
	}
	return syndication.Split(list.pages), nil
}

// oneFile divides by translation groups, which keeps an entry's languages together, and fills only the file with that number.
func (s *Service) oneFile(ctx context.Context, all []contracts.Collection, from publisher, number int) (files [][]syndication.Page, _ error) {
	for _, c := range all {
		for after, more := "", true; more; {
			last, err := s.Rows.LastGroup(ctx, c, after, rowsInAPart)
			if err != nil {
				return nil, err
			}
			list := newListing(from.origin)
			if len(files)+1 == number {
				batch, err := s.Screen.Read(ctx, c, func(c contracts.Collection) ([]contracts.Entry, error) {
					return s.Rows.BetweenGroups(ctx, c, after, last)
				})
				if err != nil {
					return nil, err
				}
				list.add(c, batch)
				list.linkTranslations(c)
			}
			if after, more = last, last != ""; more {
				files = append(files, list.pages)
			}
		}
	}
	return files, nil
}

func index(files [][]syndication.Page, from publisher) (sitemaps []syndication.Page) {
	for i, pages := range files {
		part := syndication.Page{URL: from.addressOf(sitemapRoute, url.Values{"page": {strconv.Itoa(i + 1)}})}
		if len(pages) > 0 {
			part.Modified = slices.MaxFunc(pages, func(a, b syndication.Page) int { return a.Modified.Compare(b.Modified) }).Modified
		}
		sitemaps = append(sitemaps, part)
	}
	return sitemaps
}
