package cli

import (
	"flag"
	"slices"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/config"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/safehttp"
)

// addPluginCommands passes over a name that is taken, so a command that Pilcrow gains breaks no build.
func (p *program) addPluginCommands(root *cobra.Command) {
	for _, compiled := range p.options.Drivers.Plugins {
		for _, command := range compiled.Commands {
			if !slices.ContainsFunc(root.Commands(), func(c *cobra.Command) bool { return c.Name() == command.Name }) {
				root.AddCommand(p.pluginCommand(command))
			}
		}
	}
}

func (p *program) pluginCommand(defined plugin.Command) *cobra.Command {
	flags := flag.NewFlagSet(defined.Name, flag.ContinueOnError)
	run := defined.Define(flags)
	command := &cobra.Command{Use: defined.Name, Short: defined.Summary, RunE: func(command *cobra.Command, args []string) error {
		settings, err := config.Load(p.settingsOf(command))
		if err != nil {
			return err
		}
		guarded := safehttp.NewClient(safehttp.Options{Allow: settings.OutboundAllow})
		return run(command.Context(), plugin.Terminal{Args: args, Getenv: p.Getenv, Print: p.print, Stderr: p.Stderr, HTTP: guarded})
	}}
	command.Flags().AddGoFlagSet(flags)
	return command
}
