package cli

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"time"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/packages/pluginbundle"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const lookEvery = 300 * time.Millisecond

func (p *program) developPlugin() *cobra.Command {
	command := &cobra.Command{Use: "dev DIR", Short: "Run the server with a JavaScript plugin from a folder, and reload that when it changes"}
	return p.inSite(command, func(ctx context.Context, a *app.App, who contracts.Actor, dir string) error {
		seen, err := pluginbundle.Stamp(dir)
		if err != nil {
			return err
		}
		p.reload(ctx, a, who, dir)
		defer contracts.Every(lookEvery, func() {
			if stamp, err := pluginbundle.Stamp(dir); err == nil && stamp != seen {
				seen = stamp
				p.reload(ctx, a, who, dir)
			}
		})()
		trial, err := new(net.ListenConfig).Listen(ctx, "tcp", p.options.Config.Addr)
		if err == nil && trial.Close() == nil {
			return p.listen(ctx, a)
		}
		p.tell("Something listens at " + p.options.Config.Addr + " already. A server on this database takes each change up, and has the plugin's log.")
		<-ctx.Done()
		return nil
	})
}

// reload leaves the last good version running when this one is not.
func (p *program) reload(ctx context.Context, a *app.App, who contracts.Actor, dir string) {
	item, err := a.Bundles.Develop(ctx, who, dir)
	if err == nil && item.Status == contracts.BundleRejected {
		p.tell(describeOffer(item.PluginOffer))
		err = errRejected(item.PluginOffer)
	}
	if err == nil {
		_, err = a.Plugins.Enable(ctx, who, item.PluginID, item.Version)
		err = cmp.Or(err, a.Bundles.Tidy(ctx, who, item.PluginID))
	}
	if err == nil {
		err = p.print(item, fmt.Sprintf("%s\nLoaded %s %s.", describeOffer(item.PluginOffer), item.PluginID, item.Version))
	}
	if err != nil && ctx.Err() == nil {
		p.printError(err)
	}
}
