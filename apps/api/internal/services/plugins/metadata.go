package plugins

import (
	"cmp"
	"context"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxPathLength = 2000

// PageMetadata returns the tags that plugins have for the head of a site's page. They learn of the entry there what a reader would.
func (s *Service) PageMetadata(ctx context.Context, site contracts.SiteRef, path, locale string) ([]plugin.Metadata, error) {
	var issues contracts.Issues
	issues.CheckLocale("locale", locale)
	if issues.RequireText("path", path, maxPathLength); len(issues) == 0 && !strings.HasPrefix(path, "/") {
		issues.Add("path", contracts.IssueInvalidFormat, "must start with /")
	}
	if len(issues) > 0 {
		return nil, issues.Err()
	}
	reading.Shows(ctx, contracts.SettingsTag.Of(site.ID))
	page := plugin.Page{Path: path, Locale: locale, Kind: "custom", PageType: "website"}
	entry, err := s.Pages.At(ctx, site, strings.TrimRight(path, "/"), locale, "")
	if err != nil {
		return nil, err
	}
	if entry != nil {
		schema, err := s.Runner.Catalog.Schema(ctx, site)
		c, gone := schema.Collection(entry.Type)
		if err := cmp.Or(err, gone); err != nil {
			return nil, err
		}
		seo, title := cmp.Or(entry.SEO, new(contracts.SEO)), c.TitleOf(entry.Data)
		page.Kind, page.PageType, page.Locale = "content", "article", entry.Locale
		page.Title, page.Description, page.Canonical, page.Image = cmp.Or(seo.Title, contracts.NullString(title)).Ptr(), seo.Description.Ptr(), seo.Canonical.Ptr(), seo.Image.Ptr()
		page.Content = &plugin.EntryRef{ID: entry.ID, Collection: entry.Type, Slug: string(entry.Slug), Title: title}
	}
	return s.Runner.PageMetadata(ctx, site, page)
}
