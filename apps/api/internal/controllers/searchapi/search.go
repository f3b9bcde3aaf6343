// Package searchapi is the HTTP side of search.
package searchapi

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/search"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Words is what every search has.
type Words struct {
	Words       string `query:"q" doc:"Every word must match, by its beginning or its stem. OR offers a choice."`
	Collections string `query:"collections" doc:"Slugs, separated by commas."`
	Scope       string `query:"scope" enum:"all,title"`
	rest.InLocale
	rest.Paged
}

func (w Words) query() search.Query {
	return search.Query{Words: w.Words, Collections: w.Collections, Locale: w.Locale, TitleOnly: w.Scope == "title", Request: w.Page()}
}

type searchInput struct {
	Words
	Status string `query:"status" doc:"published (the default). For those who read drafts, draft or all."`
}

// SearchTarget names a collection.
type SearchTarget struct {
	Collection string `json:"collection"`
}

// SearchSwitch turns a collection's search on or off.
type SearchSwitch struct {
	SearchTarget
	Enabled bool `json:"enabled"`
}

// SearchStats is the collections that are searched.
type SearchStats struct {
	Collections map[string]search.IndexState `json:"collections"`
}

// Register adds the routes.
func Register(api *rest.API, service *search.Service) {
	g := api.Group("Search", "Finding entries by their words. Without a sign-in it finds what delivery shows.")
	type page = contracts.Page[search.SearchResult]
	find := func(suggest bool) func(context.Context, contracts.Actor, *searchInput) (page, error) {
		return func(ctx context.Context, who contracts.Actor, in *searchInput) (page, error) {
			query := in.query()
			if query.Status = in.Status; suggest {
				query.TitleOnly, query.Limit = true, cmp.Or(query.Limit, new(5))
			}
			return service.Find(ctx, who, rest.CallOf(ctx).Site, query)
		}
	}

	rest.Anybody(g, rest.On("GET /api/search", "search", "Search, the best match first"), find(false))
	rest.Anybody(g, rest.On("GET /api/search/suggest", "suggest", "Find five titles for what has been typed so far"), find(true))
	rest.Public(g, rest.On("GET /api/public/search", "searchPublished", "Search published entries"),
		func(ctx context.Context, site contracts.SiteRef, in *Words) (page, error) {
			query := in.query()
			query.Fallback = true
			return service.Find(ctx, site.Reader(), site, query)
		})
	rest.Staff(g, rest.On("GET /api/search/stats", "getSearchStats", "Count the indexed entries"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (SearchStats, error) {
			stats, err := service.Stats(ctx, who)
			return SearchStats{stats}, err
		})
	rest.Staff(g, rest.On("POST /api/search/enable", "enableSearch", "Turn a collection's search off, or on again"),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[SearchSwitch]) (search.IndexState, error) {
			return service.Enable(ctx, who, in.Body.Collection, in.Body.Enabled)
		})
	rest.Staff(g, rest.On("POST /api/search/rebuild", "rebuildSearch", "Index a collection anew"),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[SearchTarget]) (search.IndexState, error) {
			return service.Rebuild(ctx, who, in.Body.Collection)
		})
}
