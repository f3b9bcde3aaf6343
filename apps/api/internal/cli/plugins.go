package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/bundles"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/plugins"
	"github.com/pilcrow-cms/pilcrow/packages/jsbox"
	"github.com/pilcrow-cms/pilcrow/packages/pluginbundle"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (p *program) installPlugin() *cobra.Command {
	command := &cobra.Command{Use: "install FILE", Short: "Review a JavaScript plugin and install it; with --site, also enable it there"}
	consented := command.Flags().BoolP("yes", "y", false, "consent to what it asks for, without a question")
	return p.inSite(command, func(ctx context.Context, a *app.App, who contracts.Actor, path string) error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		item, err := a.Bundles.Review(ctx, who, file)
		if err != nil {
			return err
		}
		p.tell(describeOffer(item.PluginOffer))
		if err := checkInstallable(item.PluginOffer); err != nil {
			return err
		}
		enables := command.Flag("site").Changed
		if !*consented && (item.Status == contracts.BundleReviewed || enables) && !p.confirms("Install it?") {
			return errors.New("nothing was installed; answer y, or consent with --yes")
		}
		if item, err = a.Bundles.Install(ctx, who, item.ID); err != nil {
			return err
		}
		text := fmt.Sprintf("Installed %s %s. To run it in a site: pilcrow plugin enable %[1]s --site SITE", item.PluginID, item.Version)
		if enables {
			if _, err := a.Plugins.Enable(ctx, who, item.PluginID, item.Version); err != nil {
				return fmt.Errorf("it is installed, and not enabled: %w", err)
			}
			text = fmt.Sprintf("Installed %s %s, and enabled it in %s.", item.PluginID, item.Version, command.Flag("site").Value)
		}
		return p.print(item, text)
	})
}

// tell writes what a person should read on the way to a result.
func (p *program) tell(text string) {
	if !p.asJSON {
		_, _ = fmt.Fprintln(p.Stdout, text)
	}
}

func (p *program) confirms(question string) bool {
	if p.asJSON {
		return false
	}
	_, _ = fmt.Fprint(p.Stderr, question+" [y/N] ")
	answer, _ := bufio.NewReader(p.Stdin).ReadString('\n') // no answer is a no
	answer = strings.ToLower(strings.TrimSpace(answer))
	return answer == "y" || answer == "yes"
}

func errRejected(offer bundles.PluginOffer) error {
	return contracts.InvalidPlugin.Errorf("%s is rejected, for the blocking findings.", printable(offer.PluginID+" "+offer.Version)).With(offer)
}

func (p *program) scanPlugin() *cobra.Command {
	return &cobra.Command{
		Use: "scan FILE", Short: "Review a JavaScript plugin's file or folder, touching no data; fail if it is rejected", Args: oneArgument,
		RunE: func(command *cobra.Command, args []string) error {
			review, err := scan(command.Context(), args[0])
			if err != nil {
				return bundles.Refusal(err)
			}
			result := struct {
				bundles.PluginOffer
				SHA256 string `json:"sha256"`
			}{bundles.OfferIn(review), review.SHA256}
			if err := p.print(result, describeOffer(result.PluginOffer)+"\nSHA-256: "+result.SHA256); err != nil || review.Tier != pluginbundle.Rejected {
				return err
			}
			return errRejected(result.PluginOffer)
		},
	}
}

func scan(ctx context.Context, path string) (pluginbundle.Review, error) {
	pool := jsbox.NewPool(jsbox.Options{})
	defer pool.Close()
	file, err := os.Open(path)
	if err != nil {
		return pluginbundle.Review{}, err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return pluginbundle.ReadDir(ctx, path, pool)
	}
	return pluginbundle.Read(ctx, file, pool)
}

func (p *program) enablePlugin() *cobra.Command {
	command := &cobra.Command{Use: "enable ID", Short: "Consent to a plugin, and run it in a site"}
	version := command.Flags().String("version", "", "which one, if not that which the site has, or else the latest")
	return p.inSite(command, func(ctx context.Context, a *app.App, who contracts.Actor, id string) error {
		item, err := a.Plugins.Enable(ctx, who, id, *version)
		if err != nil {
			return err
		}
		return p.print(item, describeOffer(item.PluginOffer)+"\n"+describePlugin(item))
	})
}

func (p *program) disablePlugin() *cobra.Command {
	return p.inSite(&cobra.Command{Use: "disable ID", Short: "Stop a plugin in a site, and keep its data"}, func(ctx context.Context, a *app.App, who contracts.Actor, id string) error {
		item, err := a.Plugins.Disable(ctx, who, id)
		if err != nil {
			return err
		}
		return p.print(item, describePlugin(item))
	})
}

func (p *program) listPlugins() *cobra.Command {
	command := p.inSite(&cobra.Command{Use: "list", Short: "List the plugins that a site has, or can have"}, func(ctx context.Context, a *app.App, who contracts.Actor, _ string) error {
		items, err := a.Plugins.List(ctx, who)
		if err != nil {
			return err
		}
		return p.print(append([]plugins.PluginItem{}, items...), cmp.Or(strings.Join(contracts.Map(items, describePlugin), "\n"), "No plugin is installed."))
	})
	command.Args = cobra.NoArgs
	return command
}

func (p *program) revokePlugin() *cobra.Command {
	command := &cobra.Command{Use: "revoke ID@VERSION", Short: "Stop a version of a JavaScript plugin in every site, for good", Args: oneArgument}
	reason := command.Flags().String("reason", "", "why, for the history")
	command.RunE = func(command *cobra.Command, args []string) error {
		return p.withApp(command, func(ctx context.Context, a *app.App) error {
			who := contracts.Operator("")
			all, err := a.Bundles.List(ctx, who)
			item, found := contracts.Find(all, func(b bundles.BundleItem) bool {
				return b.PluginID+"@"+b.Version == args[0] && (b.Status == contracts.BundleInstalled || b.Status == contracts.BundleRevoked)
			})
			if !found {
				return cmp.Or[error](err, contracts.NotFound.Errorf("%s is not installed. Name a version as ID@VERSION.", args[0]))
			}
			revoked, err := a.Bundles.Revoke(ctx, who, item.ID, *reason)
			if err != nil {
				return err
			}
			return p.print(revoked, fmt.Sprintf("Revoked %s. Sites in which it has stopped: %d.", args[0], item.Sites))
		})
	}
	return command
}
