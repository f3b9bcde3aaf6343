package contentapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type createInput struct {
	CollectionPath
	Body content.NewEntry
}

func registerEntries(g rest.Group, service *content.Service) {
	rest.Staff(g, rest.On("POST "+collectionPath, "createEntry", "Create a draft").Creates(),
		func(ctx context.Context, who contracts.Actor, in *createInput) (content.EntryResult, error) {
			return service.Create(ctx, who, in.Collection, in.Body)
		})
	rest.Staff(g, rest.On("GET "+entryPath, "getEntry", "Get an entry, with its pending draft"),
		func(ctx context.Context, who contracts.Actor, in *EntryPath) (content.EntryResult, error) {
			return service.Get(ctx, who, in.Ref())
		})
	rest.Staff(g, rest.On("PUT "+entryPath, "updateEntry", "Edit an entry; its live values stay until it is published"),
		func(ctx context.Context, who contracts.Actor, in *entryInput[content.EntryPatch]) (content.EntryResult, error) {
			return service.Update(ctx, who, in.Ref(), in.Body)
		})
	rest.Staff(g, rest.On("POST "+entryPath+"/duplicate", "duplicateEntry", "Copy an entry into a new draft").Creates(),
		func(ctx context.Context, who contracts.Actor, in *EntryPath) (content.EntryResult, error) {
			return service.Duplicate(ctx, who, in.Ref())
		})
	rest.Staff(g, rest.On("GET "+entryPath+"/translations", "listTranslations", "List an entry's locales"),
		func(ctx context.Context, who contracts.Actor, in *EntryPath) (content.TranslationGroup, error) {
			return service.Translations(ctx, who, in.Ref())
		})
}
