package cli

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/workshop"
)

// inWorkshop gives command a --source flag.
func (p *program) inWorkshop(command *cobra.Command, fn func(w workshop.Workshop, args []string) error) *cobra.Command {
	source := command.Flags().String("source", "", "a checkout of Pilcrow to build on, if none is around this folder or this binary")
	command.RunE = func(_ *cobra.Command, args []string) error {
		return fn(workshop.Workshop{Source: *source, Version: p.options.Version, Progress: p.Stderr}, args)
	}
	return command
}

func (p *program) scaffold(noun string) *cobra.Command {
	scaffold := workshop.Scaffold{Kind: noun}
	command := &cobra.Command{Use: noun + " NAME", Short: "Start a Go " + noun + ", with a test, in the new folder NAME", Args: oneArgument}
	command.Flags().StringVar(&scaffold.Module, "module", "", "its module's path, if not example.com/NAME")
	if noun == "driver" {
		command.Flags().StringVar(&scaffold.Kind, "kind", "email", "email, storage or ai")
	}
	return p.inWorkshop(command, func(w workshop.Workshop, args []string) error {
		scaffold.Dir = args[0]
		if err := w.New(command.Context(), scaffold); err != nil {
			return err
		}
		return p.print(map[string]string{"folder": args[0]}, fmt.Sprintf("Made %s. Test it there with: go test\nBuild a Pilcrow that has it with: pilcrow build --with %[1]s", args[0]))
	})
}

func (p *program) build() *cobra.Command {
	var order workshop.Order
	command := &cobra.Command{Use: "build", Short: "Build a Pilcrow with more Go plugins and drivers, and its admin; needs Go", Args: cobra.NoArgs}
	command.Flags().StringArrayVar(&order.With, "with", nil, "a module's folder, or MODULE, MODULE@VERSION or MODULE=FOLDER; give it again for more")
	command.Flags().StringVarP(&order.Output, "output", "o", "pilcrow"+map[string]string{"windows": ".exe"}[runtime.GOOS], "the binary to write")
	command.Flags().BoolVar(&order.NoAdmin, "no-admin", false, "do not build the admin, which may need npm")
	return p.inWorkshop(command, func(w workshop.Workshop, _ []string) error {
		if err := w.Build(command.Context(), order); err != nil {
			return err
		}
		return p.print(map[string]string{"binary": order.Output}, "Built "+order.Output+".")
	})
}
