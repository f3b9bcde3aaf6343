// Package deliveryapi serves published entries to anybody.
package deliveryapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/delivery"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/places"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/previews"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const filterHelp = "filter[field]=value, or filter[field][op]=value with eq, ne, gt, gte, lt, lte, in, contains or null."

// Shaping is the parameters that say what to show of an entry.
type Shaping struct {
	Fields string `query:"fields" doc:"The fields to show, separated by commas."`
	Expand string `query:"expand" doc:"Reference fields, separated by commas, and theirs after a dot: author,series.parts."`
	rest.Formatting
}

func (s Shaping) shape() delivery.Shape {
	return delivery.Shape{Fields: s.Fields, Expand: s.Expand, Format: s.Format}
}

type previewInput struct {
	Shaping
	Token      string `query:"token" required:"true" doc:"The _preview of a preview link."`
	Collection string `query:"collection" doc:"With a release's link: that of another entry to show as it would be after the release."`
	Key        string `query:"entry" doc:"That entry's slug or id."`
	Locale     string `query:"locale"`
}

type previewListInput struct {
	Shaping
	Token      string `query:"token" required:"true" doc:"The _preview of a release's link."`
	Collection string `query:"collection" required:"true"`
	rest.Paged
}

type listInput struct {
	Shaping
	places.Query
	Sort       string           `query:"sort" doc:"Up to three fields, publishedAt, updatedAt or slug, each with - before it to descend. -publishedAt unless given."`
	Words      string           `query:"q" doc:"Words that the searchable fields must have."`
	Collection string           `path:"collection"`
	Locale     string           `query:"locale" doc:"Without it, every locale is listed."`
	Cursor     string           `query:"cursor"`
	Limit      rest.OptionalInt `query:"limit" doc:"50 unless given, and never more than 100."`
}

type getInput struct {
	Shaping
	Collection string `path:"collection"`
	Key        string `path:"entry" doc:"An entry's slug or id."`
	Locale     string `query:"locale" doc:"Without it, the default locale comes first among equal slugs."`
}

// Register adds the routes.
func Register(api *rest.API, service *delivery.Service, drafts *previews.Service) {
	g := api.Group("Delivery", "Published entries, for sites. No sign-in.")

	rest.PublicData[contracts.Page[delivery.PublicEntry]](g, rest.On("GET /api/public/content/{collection}", "listPublished", "List published entries").ByTerms().Brackets("filter", filterHelp),
		func(ctx context.Context, site contracts.SiteRef, in *listInput) (rest.Bytes, error) {
			return page(service.List(ctx, site, delivery.Query{
				Collection: in.Collection, Locale: in.Locale, Terms: rest.Terms(ctx), Words: in.Words, Place: in.Query, Shape: in.shape(),
				Filters: rest.Bracketed(ctx, "filter"), Sort: in.Sort, Cursor: in.Cursor, Limit: in.Limit.Ptr(),
			}))
		})
	rest.PublicData[rest.One[delivery.PublicEntry]](g, rest.On("GET /api/public/content/{collection}/{entry}", "getPublished", "Get a published entry"),
		func(ctx context.Context, site contracts.SiteRef, in *getInput) (rest.Bytes, error) {
			return one(service.Get(ctx, site, contracts.EntryRef{Collection: in.Collection, Key: in.Key, Locale: in.Locale}, in.shape()))
		})
	rest.PublicData[rest.One[delivery.PublicEntry]](g, rest.On("GET /api/public/preview", "getPreview", "Get the draft that a preview link names"),
		func(ctx context.Context, site contracts.SiteRef, in *previewInput) (rest.Bytes, error) {
			return one(drafts.Open(ctx, site, in.Token, contracts.EntryRef{Collection: in.Collection, Key: in.Key, Locale: in.Locale}, in.shape()))
		})
	rest.PublicData[contracts.Page[delivery.PublicEntry]](g, rest.On("GET /api/public/previews", "listPreviews", "List the drafts that a release would publish in a collection"),
		func(ctx context.Context, site contracts.SiteRef, in *previewListInput) (rest.Bytes, error) {
			return page(drafts.List(ctx, site, in.Token, in.Collection, in.Page(), in.shape()))
		})
}

func one(item delivery.PublicEntry, err error) (rest.Bytes, error) {
	return rest.Data(func(out []byte) []byte { return append(item.AppendJSON(append(out, `{"item":`...)), '}') }), err
}

func page(found contracts.Page[delivery.PublicEntry], err error) (rest.Bytes, error) {
	return rest.Data(func(out []byte) []byte {
		if out = delivery.AppendList(append(out, `{"items":`...), found.Items); found.NextCursor != "" {
			out = contracts.AppendJSONString(append(out, `,"nextCursor":`...), found.NextCursor)
		}
		return append(out, '}')
	}), err
}
