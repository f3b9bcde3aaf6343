package cli

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schemafile"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (p *program) pullSchema() *cobra.Command {
	command := p.inSite(&cobra.Command{Use: "pull [FILE]", PreRunE: p.needDatabase, Short: "Write the site's collections, relations and block types to FILE, or print them"},
		func(ctx context.Context, a *app.App, who contracts.Actor, path string) error {
			text, err := a.SchemaFile.Pull(ctx, who)
			switch {
			case err != nil:
				return err
			case path == "":
				return p.print(json.RawMessage(text), strings.TrimSuffix(string(text), "\n"))
			}
			if err := os.WriteFile(path, text, 0o666); err != nil {
				return err
			}
			return p.print(map[string]string{"file": path}, "Wrote "+path)
		})
	command.Args = cobra.MaximumNArgs(1)
	return command
}

func (p *program) diffSchema() *cobra.Command {
	command := &cobra.Command{Use: "diff FILE", Short: "Show what applying FILE would do"}
	strict := command.Flags().Bool("exit-code", false, "fail if it would do anything")
	return p.inSite(command, func(ctx context.Context, a *app.App, who contracts.Actor, path string) error {
		steps, err := p.runSchemaFile(ctx, a, who, path, schemafile.Options{DryRun: true})
		if err == nil && *strict && slices.ContainsFunc(steps, func(step schemafile.Step) bool { return step.Action != "keep" }) {
			return errors.New("the site's schema differs from " + path)
		}
		return err
	})
}

func (p *program) applySchema() *cobra.Command {
	var options schemafile.Options
	command := &cobra.Command{Use: "apply FILE", Short: "Make the site's schema that of FILE, all or nothing"}
	command.Flags().BoolVar(&options.AllowDataLoss, "allow-data-loss", false, "delete what the file lacks, though it holds data")
	return p.inSite(command, func(ctx context.Context, a *app.App, who contracts.Actor, path string) error {
		_, err := p.runSchemaFile(ctx, a, who, path, options)
		return err
	})
}

func (p *program) runSchemaFile(ctx context.Context, a *app.App, who contracts.Actor, path string, options schemafile.Options) ([]schemafile.Step, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	steps, err := a.SchemaFile.Apply(ctx, who, file, options)
	if err != nil {
		return nil, err
	}
	lines := contracts.Map(steps, schemafile.Step.String)
	if len(lines) == 0 {
		lines = []string{"The site's schema is the file's."}
	}
	return steps, p.print(map[string]any{"applied": !options.DryRun, "steps": steps}, strings.Join(lines, "\n"))
}
