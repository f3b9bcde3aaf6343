package cli

import (
	"context"
	"os"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/bundles"
	"github.com/pilcrow-cms/pilcrow/packages/pluginbundle"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (p *program) reviewPlugin() *cobra.Command {
	return &cobra.Command{
		Use: "review FILE", Short: "Scan a JavaScript plugin and have the AI model read it; fail if it is rejected or not read", Args: oneArgument,
		RunE: func(command *cobra.Command, args []string) error {
			file, err := os.Open(args[0])
			if err != nil {
				return err
			}
			defer file.Close()
			return p.withApp(command, func(ctx context.Context, a *app.App) error {
				who := contracts.Operator("")
				item, err := a.Bundles.Review(ctx, who, file)
				if err == nil && item.Status != contracts.BundleRejected && (!a.Bundles.RequiresAIReview || item.AIReview == nil) {
					item, err = a.Bundles.AIReview(ctx, who, item.ID)
				}
				if err == nil {
					err = p.print(item, describeOffer(item.PluginOffer))
				}
				if err != nil {
					return err
				}
				return checkInstallable(item.PluginOffer)
			})
		},
	}
}

func checkInstallable(offer bundles.PluginOffer) error {
	name := printable(offer.PluginID + " " + offer.Version)
	switch review := offer.AIReview; {
	case review != nil && review.Verdict == pluginbundle.AIIncomplete:
		return contracts.InvalidPlugin.Errorf("%s cannot be installed until its AI review is complete. To repeat it: pilcrow plugin review FILE", name).With(offer)
	case review != nil && review.Verdict == pluginbundle.AIRejected:
		return contracts.InvalidPlugin.Errorf("%s is rejected by its AI review.", name).With(offer)
	case offer.Tier == pluginbundle.Rejected:
		return errRejected(offer)
	}
	return nil
}
