// Package webhookapi serves webhooks and the log of their deliveries.
package webhookapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/webhooks"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// WebhookPath names a webhook.
type WebhookPath struct {
	ID string `path:"webhook"`
}

type patchInput struct {
	WebhookPath
	Body webhooks.WebhookPatch
}

type logInput struct {
	WebhookPath
	Status contracts.WebhookStatus `query:"status" enum:"pending,delivered,failed"`
	rest.Paged
}

type deliveryInput struct {
	WebhookPath
	DeliveryID string `path:"delivery"`
}

// Register adds the routes.
func Register(api *rest.API, service *webhooks.Service) {
	const all, one = "/api/webhooks", "/api/webhooks/{webhook}"
	g := api.Group("Webhooks", "Addresses that are told of this site's events.")

	rest.Staff(g, rest.On("GET "+all, "listWebhooks", "List the webhooks"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.All[contracts.Webhook], error) {
			return rest.Items(service.List(ctx, who))
		})
	rest.Staff(g, rest.On("GET "+all+"/events", "listWebhookEvents", "List the events that a webhook can choose"),
		func(_ context.Context, who contracts.Actor, _ *rest.None) (rest.All[contracts.Action], error) {
			return rest.Items(service.Offered(who))
		})
	rest.Staff(g, rest.On("POST "+all, "createWebhook", "Add a webhook, and get its secret").Creates(),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[webhooks.WebhookPatch]) (rest.One[webhooks.WebhookItem], error) {
			return rest.Item(service.Create(ctx, who, in.Body))
		})
	rest.Staff(g, rest.On("GET "+one, "getWebhook", "Get a webhook"),
		func(ctx context.Context, who contracts.Actor, in *WebhookPath) (rest.One[contracts.Webhook], error) {
			return rest.Item(service.Get(ctx, who, in.ID))
		})
	rest.Staff(g, rest.On("PUT "+one, "updateWebhook", "Change a webhook, or its secret"),
		func(ctx context.Context, who contracts.Actor, in *patchInput) (rest.One[webhooks.WebhookItem], error) {
			return rest.Item(service.Update(ctx, who, in.ID, in.Body))
		})
	rest.Staff(g, rest.On("DELETE "+one, "deleteWebhook", "Delete a webhook, with its log"),
		func(ctx context.Context, who contracts.Actor, in *WebhookPath) (rest.Deleted, error) {
			return rest.Gone(service.Delete(ctx, who, in.ID))
		})
	rest.Staff(g, rest.On("POST "+one+"/test", "testWebhook", "Send a test message").Limit(limits.Resends),
		func(ctx context.Context, who contracts.Actor, in *WebhookPath) (rest.One[contracts.WebhookDelivery], error) {
			return rest.Item(service.Test(ctx, who, in.ID))
		})
	rest.Staff(g, rest.On("GET "+one+"/deliveries", "listWebhookDeliveries", "List a webhook's deliveries, newest first"),
		func(ctx context.Context, who contracts.Actor, in *logInput) (contracts.Page[contracts.WebhookDelivery], error) {
			return service.Log(ctx, who, in.ID, in.Status, in.Page())
		})
	rest.Staff(g, rest.On("POST "+one+"/deliveries/{delivery}/redeliver", "redeliverWebhook", "Send a message again").Limit(limits.Resends),
		func(ctx context.Context, who contracts.Actor, in *deliveryInput) (rest.One[contracts.WebhookDelivery], error) {
			return rest.Item(service.Redeliver(ctx, who, in.ID, in.DeliveryID))
		})
}
