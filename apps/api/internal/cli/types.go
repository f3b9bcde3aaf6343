package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (p *program) printTypes() *cobra.Command {
	command := p.inSite(&cobra.Command{Use: "types", Short: "Print TypeScript types of what a site delivers, for @pilcrow/client"},
		func(ctx context.Context, a *app.App, who contracts.Actor, _ string) error {
			export, err := a.Schema.Export(ctx, who)
			if err != nil {
				return err
			}
			types := export.DeliveryTypeScript()
			return p.print(map[string]string{"version": export.Version, "typescript": types}, strings.TrimSuffix(types, "\n"))
		})
	command.Args, command.PreRunE = cobra.NoArgs, p.needDatabase
	return command
}
