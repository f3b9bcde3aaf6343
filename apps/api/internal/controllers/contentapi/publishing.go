package contentapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func registerPublishing(g rest.Group, service *content.Service) {
	rest.Staff(g, rest.On("POST "+entryPath+"/publish", "publishEntry", "Make the draft live"),
		func(ctx context.Context, who contracts.Actor, in *entryInput[*content.Publication]) (content.EntryResult, error) {
			return service.Publish(ctx, who, in.Ref(), rest.OrZero(in.Body))
		})
	rest.Staff(g, rest.On("POST "+entryPath+"/unpublish", "unpublishEntry", "Take an entry from its readers"),
		func(ctx context.Context, who contracts.Actor, in *entryInput[*content.Guard]) (content.EntryResult, error) {
			return service.Unpublish(ctx, who, in.Ref(), rest.OrZero(in.Body))
		})
	rest.Staff(g, rest.On("POST "+entryPath+"/discard-draft", "discardDraft", "Drop the pending draft; it stays in the history"),
		func(ctx context.Context, who contracts.Actor, in *entryInput[*content.Guard]) (content.EntryResult, error) {
			return service.DiscardDraft(ctx, who, in.Ref(), rest.OrZero(in.Body))
		})
	rest.Staff(g, rest.On("POST "+entryPath+"/schedule", "scheduleEntry", "Have the draft published at a future time"),
		func(ctx context.Context, who contracts.Actor, in *entryInput[content.Schedule]) (content.EntryResult, error) {
			return service.Schedule(ctx, who, in.Ref(), in.Body)
		})
	rest.Staff(g, rest.On("DELETE "+entryPath+"/schedule", "unscheduleEntry", "Cancel a schedule"),
		func(ctx context.Context, who contracts.Actor, in *deleteInput) (content.EntryResult, error) {
			return service.Unschedule(ctx, who, in.Ref(), in.guard())
		})
	rest.Staff(g, rest.On("GET "+entryPath+"/compare", "compareEntry", "Get the live values and the pending draft"),
		func(ctx context.Context, who contracts.Actor, in *EntryPath) (content.Comparison, error) {
			return service.Compare(ctx, who, in.Ref())
		})
}
