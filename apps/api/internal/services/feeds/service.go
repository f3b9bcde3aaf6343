// Package feeds tells feed readers and crawlers what a site has published.
package feeds

import (
	"cmp"
	"context"
	"net/url"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/delivery"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sites"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Rows walks a collection.
type Rows interface {
	After(ctx context.Context, c contracts.Collection, id string, limit int) ([]contracts.Entry, error)
	CountAll(ctx context.Context, c contracts.Collection) (int, error)
	LastGroup(ctx context.Context, c contracts.Collection, after string, rows int) (string, error)
	BetweenGroups(ctx context.Context, c contracts.Collection, after, last string) ([]contracts.Entry, error)
}

// Service makes feeds, sitemaps and robots.txt.
type Service struct {
	Catalog   entries.Catalog
	Delivery  *delivery.Service
	Rows      Rows
	Screen    entries.Screen
	Sites     *sites.Service
	Settings  sites.Settings
	PublicURL string
}

// Document is a reply outside the envelope.
type Document struct {
	ContentType string
	Body        []byte
}

// publisher is a site as its documents name it.
type publisher struct {
	sites.SiteFacts
	// origin is where its pages are, with no trailing slash, and server where these documents are.
	origin, server string
}

func (s *Service) publisher(ctx context.Context, siteID string) (publisher, error) {
	reading.Shows(ctx, contracts.SettingsTag.Of(siteID))
	facts, err := s.Sites.Facts(ctx, siteID)
	return publisher{facts, strings.TrimRight(cmp.Or(facts.URL, s.PublicURL), "/"), s.PublicURL}, err
}

// addressOf is that of a delivery route. It names the site, since whoever follows it sends neither our header nor the site's host.
func (p publisher) addressOf(route string, query url.Values) string {
	if query.Del("site"); p.Slug != contracts.DefaultSite {
		query.Set("site", p.Slug)
	}
	return strings.TrimSuffix(p.server+"/api/public/"+route+"?"+query.Encode(), "?")
}
