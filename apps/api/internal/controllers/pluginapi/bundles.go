package pluginapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/bundles"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// BundlePath names a bundle.
type BundlePath struct {
	ID string `path:"bundle"`
}

// BundleRevocation says why.
type BundleRevocation struct {
	Reason string `json:"reason,omitempty"`
}

type revokeInput struct {
	BundlePath
	Body *BundleRevocation
}

// RegisterBundles adds the routes by which instance owners manage JavaScript plugins.
func RegisterBundles(api *rest.API, service *bundles.Service) {
	const all, one = "/api/plugin-bundles", "/api/plugin-bundles/{bundle}"
	type item = rest.One[bundles.BundleItem]
	g := api.Group("Plugin bundles", "The instance's JavaScript plugins, for its owners.")

	rest.Staff(g, rest.On("GET "+all, "listPluginBundles", "List every version, rejected and revoked ones too"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.All[bundles.BundleItem], error) {
			return rest.Items(service.List(ctx, who))
		})
	rest.Staff(g, rest.On("POST "+all, "reviewPluginBundle", "Upload a bundle for review; no site can enable it yet").Creates().TakesForm("file"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (item, error) {
			if err := service.Require(who, contracts.InstanceManage); err != nil {
				return item{}, err
			}
			_, file, err := rest.CallOf(ctx).FormFile()
			if err != nil {
				return item{}, err
			}
			return rest.Item(service.Review(ctx, who, file))
		})
	rest.Narrated(g, rest.On("POST "+one+"/ai-review", "aiReviewPluginBundle", "Have the AI model read a version that is not installed yet"),
		func(ctx context.Context, who contracts.Actor, in *BundlePath, _ func(string)) (item, error) {
			return rest.Item(service.AIReview(ctx, who, in.ID))
		})
	rest.Staff(g, rest.On("POST "+one+"/install", "installPluginBundle", "Consent to a version, and let sites enable it"),
		func(ctx context.Context, who contracts.Actor, in *BundlePath) (item, error) {
			return rest.Item(service.Install(ctx, who, in.ID))
		})
	rest.Staff(g, rest.On("POST "+one+"/revoke", "revokePluginBundle", "Stop a version in every site, for good"),
		func(ctx context.Context, who contracts.Actor, in *revokeInput) (item, error) {
			return rest.Item(service.Revoke(ctx, who, in.ID, rest.OrZero(in.Body).Reason))
		})
	rest.Staff(g, rest.On("DELETE "+one, "discardPluginBundle", "Forget a version that was never installed"),
		func(ctx context.Context, who contracts.Actor, in *BundlePath) (rest.Deleted, error) {
			return rest.Gone(service.Discard(ctx, who, in.ID))
		})
}
