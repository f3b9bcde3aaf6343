package mcpapi

import (
	"context"
	"fmt"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/places"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/search"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Listing picks and orders a collection's entries.
type Listing struct {
	InCollection
	Status string            `json:"status,omitempty" enum:"draft,scheduled,published"`
	Words  string            `json:"q,omitempty" doc:"Looked for in the title and the slug."`
	Terms  map[string]string `json:"terms,omitempty" doc:"A term's slug for each taxonomy. Commas offer a choice."`
	InLocale
	OrderBy string `json:"orderBy,omitempty" doc:"createdAt (the default), updatedAt, publishedAt, scheduledAt, title, slug or an indexed field."`
	Order   string `json:"order,omitempty" enum:"asc,desc" doc:"desc unless given."`
	Paged
	Formatted
}

// PlaceListing is Listing by a geo field.
type PlaceListing struct {
	Listing
	Field string `json:"geoField,omitempty" doc:"Which geo field, if not the collection's first."`
}

type circle struct {
	Lat    float64 `json:"lat" minimum:"-90" maximum:"90"`
	Lng    float64 `json:"lng" minimum:"-180" maximum:"180"`
	Radius float64 `json:"radius" doc:"In metres."`
	PlaceListing
}

type rectangle struct {
	West  float64 `json:"west" minimum:"-180" maximum:"180" doc:"With west above east, the box crosses the date line."`
	South float64 `json:"south" minimum:"-90" maximum:"90"`
	East  float64 `json:"east" minimum:"-180" maximum:"180"`
	North float64 `json:"north" minimum:"-90" maximum:"90"`
	PlaceListing
}

type searchQuery struct {
	Query       string   `json:"query" minLength:"1" doc:"Every word must match, by its beginning or its stem. OR offers a choice."`
	Collections []string `json:"collections,omitempty" doc:"Slugs. Without them, all."`
	Status      string   `json:"status,omitempty" enum:"published,draft,all" doc:"published unless given."`
	InLocale
	Paged
}

// orderKey also takes the names of columns, such as created_at, which EmDash's tool suggests.
func orderKey(name string) string {
	if event, _ := strings.CutSuffix(name, "_at"); event == "created" || event == "updated" || event == "published" || event == "scheduled" {
		return event + "At"
	}
	return name
}

func addFindingTools(box toolbox, service *content.Service, index *search.Service, text richText) {
	list := func(ctx context.Context, who contracts.Actor, in Listing, place places.Query) (any, error) {
		page, err := service.List(ctx, who, in.Collection, content.ListInput{
			Status: in.Status, Locale: in.Locale, Words: in.Words, Terms: in.Terms, Place: place,
			OrderBy: orderKey(in.OrderBy), Order: in.Order, Cursor: in.Cursor, Limit: in.Limit,
		})
		if err != nil {
			return nil, err
		}
		values := contracts.Map(page.Items, func(item content.EntryItem) contracts.Data { return item.Data })
		return page, text.show(ctx, who, in.Collection, in.Formatted, values...)
	}

	add(box, reads, "content_list", "List a collection's entries. Published ones show their live values; content_get has the draft and the _rev.",
		func(ctx context.Context, who contracts.Actor, in *Listing) (any, error) {
			return list(ctx, who, *in, places.Query{})
		})
	add(box, reads, "places_near", "List the entries whose geo field is within a distance of a point. They are not sorted by distance.",
		func(ctx context.Context, who contracts.Actor, in *circle) (any, error) {
			return list(ctx, who, in.Listing, places.Query{Near: fmt.Sprintf("%v,%v", in.Lat, in.Lng), Radius: fmt.Sprint(in.Radius), Field: in.Field})
		})
	add(box, reads, "places_within", "List the entries whose geo field is within a box, in degrees.",
		func(ctx context.Context, who contracts.Actor, in *rectangle) (any, error) {
			return list(ctx, who, in.Listing, places.Query{Box: fmt.Sprintf("%v,%v,%v,%v", in.West, in.South, in.East, in.North), Field: in.Field})
		})
	add(box, reads, "search", "Search entries by the words in their searchable fields, the best match first.",
		func(ctx context.Context, who contracts.Actor, in *searchQuery) (any, error) {
			// The service would answer as to a stranger, and the agent not know what it was missing.
			if err := index.Require(who.AtBest(), contracts.ContentRead); err != nil {
				return nil, err
			}
			return index.Find(ctx, who, contracts.SiteRef{ID: who.SiteID}, search.Query{
				Words: in.Query, Collections: strings.Join(in.Collections, ","), Locale: in.Locale, Status: in.Status, Request: in.page(),
			})
		})
}
