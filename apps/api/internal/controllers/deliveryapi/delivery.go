// Package deliveryapi serves published entries to anybody.
package deliveryapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/places"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/delivery"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Expansion is the parameter that embeds the entries that others link to.
type Expansion struct {
	Expand string `query:"expand" doc:"Reference fields, separated by commas, and theirs after a dot: author,series.parts."`
}

type listInput struct {
	Expansion
	places.Query
	Words      string           `query:"q" doc:"Words that the searchable fields must have."`
	Collection string           `path:"collection"`
	Locale     string           `query:"locale" doc:"Without it, every locale is listed."`
	Cursor     string           `query:"cursor"`
	Limit      rest.OptionalInt `query:"limit" doc:"50 unless given, and never more than 100."`
}

type getInput struct {
	Expansion
	Collection string `path:"collection"`
	Key        string `path:"entry" doc:"An entry's slug or id."`
	Locale     string `query:"locale" doc:"Without it, the default locale comes first among equal slugs."`
}

// Register adds the routes.
func Register(api *rest.API, service *delivery.Service) {
	g := api.Group("Delivery", "Published entries, for sites. No sign-in.")

	rest.Public(g, rest.On("GET /api/public/content/{collection}", "listPublished", "List published entries, newest first").ByTerms(),
		func(ctx context.Context, site contracts.SiteRef, in *listInput) (contracts.Page[delivery.PublicEntry], error) {
			return service.List(ctx, site, delivery.Query{
				Collection: in.Collection, Locale: in.Locale, Terms: rest.Terms(ctx), Words: in.Words, Place: in.Query, Expand: in.Expand,
				Cursor: in.Cursor, Limit: in.Limit.Ptr(),
			})
		})
	rest.Public(g, rest.On("GET /api/public/content/{collection}/{entry}", "getPublished", "Get a published entry"),
		func(ctx context.Context, site contracts.SiteRef, in *getInput) (rest.One[delivery.PublicEntry], error) {
			return rest.Item(service.Get(ctx, site, contracts.EntryRef{Collection: in.Collection, Key: in.Key, Locale: in.Locale}, in.Expand))
		})
}
