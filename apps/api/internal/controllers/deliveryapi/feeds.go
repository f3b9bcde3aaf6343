package deliveryapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/delivery"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/feeds"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type feedInput struct {
	Name   string           `path:"feed" doc:"A collection's slug with .rss, .atom or .json."`
	Locale string           `query:"locale" doc:"Without it, every locale is listed."`
	Limit  rest.OptionalInt `query:"limit" doc:"20 unless given, and never more than 100."`
}

type sitemapInput struct {
	Page rest.OptionalInt `query:"page" doc:"One of the parts that an index lists."`
}

// RegisterFeeds adds the routes for feed readers and crawlers.
func RegisterFeeds(api *rest.API, service *feeds.Service) {
	g := api.Group("Feeds", "Feeds, sitemaps and robots.txt. No sign-in.")

	feed := rest.On("GET /api/public/feeds/{feed}", "getFeed", "Get a collection's newest entries as a feed")
	rest.PublicBytes(g, feed.ByTerms().Brackets("filter", filterHelp).Gives("application/rss+xml", "application/atom+xml", "application/feed+json"),
		func(ctx context.Context, site contracts.SiteRef, in *feedInput) (rest.Bytes, error) {
			query := delivery.Query{Locale: in.Locale, Limit: in.Limit.Ptr(), Terms: rest.Terms(ctx), Filters: rest.Bracketed(ctx, "filter")}
			return document(service.Feed(ctx, site, in.Name, query, rest.Query(ctx)))
		})
	rest.PublicBytes(g, rest.On("GET /api/public/sitemap.xml", "getSitemap", "Get the sitemap or, past 50,000 addresses, an index of its parts").Gives("application/xml").Limit(limits.Sitemaps).Lengthy(),
		func(ctx context.Context, site contracts.SiteRef, in *sitemapInput) (rest.Bytes, error) {
			return document(service.Sitemap(ctx, site, in.Page.Ptr()))
		})
	rest.PublicBytes(g, rest.On("GET /api/public/robots.txt", "getRobots", "Get the site's robots.txt").Gives("text/plain"),
		func(ctx context.Context, site contracts.SiteRef, _ *rest.None) (rest.Bytes, error) {
			return document(service.Robots(ctx, site))
		})
}

func document(d feeds.Document, err error) (rest.Bytes, error) {
	return rest.Text(d.ContentType, d.Body), err
}
