package contentapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/places"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type listInput struct {
	CollectionPath
	Status   string `query:"status" doc:"draft, scheduled, published or all."`
	Locale   string `query:"locale"`
	Words    string `query:"q" doc:"Looked for in the title and the slug, in any letter case."`
	AuthorID string `query:"authorId"`
	Bylines  string `query:"bylines" doc:"Translation groups, separated by commas, or __none__."`
	places.Query
	DateField    string           `query:"dateField" doc:"createdAt (the default), updatedAt or publishedAt."`
	DateFrom     string           `query:"dateFrom" doc:"A time or a date, inclusive."`
	DateTo       string           `query:"dateTo" doc:"A time or a date, inclusive."`
	FieldFilters string           `query:"fieldFilters" doc:"A JSON object over indexed fields: a value, null, {in:[…]} or {gt,gte,lt,lte}."`
	OrderBy      string           `query:"orderBy" doc:"createdAt (the default), updatedAt, publishedAt, scheduledAt, title, slug or an indexed field."`
	Order        string           `query:"order" doc:"asc or desc (the default)."`
	Cursor       string           `query:"cursor"`
	Limit        rest.OptionalInt `query:"limit" doc:"1 to 100; 50 unless given."`
	Page         rest.OptionalInt `query:"page" doc:"From 1, instead of a cursor."`

	IncludeTranslations bool `query:"includeTranslations" doc:"Adds each entry's translations."`
}

type overviewInput struct {
	Words     string           `query:"q" doc:"Looked for in the title and the slug, in any letter case."`
	Scheduled bool             `query:"scheduled" doc:"Only those that wait for their time, the soonest first."`
	Limit     rest.OptionalInt `query:"limit" doc:"1 to 100; 50 unless given."`
}

func registerLists(g rest.Group, service *content.Service) {
	list := func(inTrash bool) func(context.Context, contracts.Actor, *listInput) (content.EntryList, error) {
		return func(ctx context.Context, who contracts.Actor, in *listInput) (content.EntryList, error) {
			return service.List(ctx, who, in.Collection, content.ListInput{
				InTrash: inTrash, Status: in.Status, Locale: in.Locale, AuthorID: in.AuthorID, Words: in.Words,
				DateField: in.DateField, DateFrom: in.DateFrom, DateTo: in.DateTo, FieldFilters: in.FieldFilters,
				Bylines: in.Bylines, Terms: rest.Terms(ctx), Place: in.Query, WithTranslations: in.IncludeTranslations,
				OrderBy: in.OrderBy, Order: in.Order, Cursor: in.Cursor, Limit: in.Limit.Ptr(), Page: in.Page.Ptr(),
			})
		}
	}
	rest.Staff(g, rest.On("GET "+collectionPath, "listEntries", "List entries").ByTerms(), list(false))
	rest.Staff(g, rest.On("GET "+collectionPath+"/trash", "listTrash", "List the trash, the last deleted first").ByTerms(), list(true))
	rest.Staff(g, rest.On("GET /api/entries", "listEntriesOfAllCollections", "List the last edited entries of all collections"),
		func(ctx context.Context, who contracts.Actor, in *overviewInput) (rest.All[content.EntrySummary], error) {
			return rest.Items(service.Overview(ctx, who, content.OverviewQuery{Words: in.Words, Scheduled: in.Scheduled, Limit: in.Limit.Ptr()}))
		})
	rest.Staff(g, rest.On("GET "+collectionPath+"/authors", "listAuthors", "List the people who have entries here"),
		func(ctx context.Context, who contracts.Actor, in *CollectionPath) (rest.All[contracts.Person], error) {
			return rest.Items(service.Authors(ctx, who, in.Collection))
		})
}
