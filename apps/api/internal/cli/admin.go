package cli

import (
	"context"
	"os"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/admin"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/config"
)

func (p *program) buildAdmin() *cobra.Command {
	return &cobra.Command{
		Use: "build", Short: "Build the admin into the data directory, for a binary from go install; needs npm", Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			settings, err := config.Load(p.settingsOf(command))
			if err != nil {
				return err
			}
			folder, err := admin.Build(command.Context(), settings.DataDir, p.Stderr)
			if err != nil {
				return err
			}
			return p.print(map[string]string{"folder": folder}, "The admin is in "+folder+". A running server uses it at once.")
		},
	}
}

func (p *program) printOpenAPI() *cobra.Command {
	return &cobra.Command{
		Use: "openapi", Short: "Print the OpenAPI document, touching no data", Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			// The routes need services, so they get an installation of their own.
			scratch, err := os.MkdirTemp("", "pilcrow-")
			if err != nil {
				return err
			}
			defer func() { _ = os.RemoveAll(scratch) }() // the system clears what is left
			defaults := func(setting config.Setting) string { return map[string]string{"data": scratch}[setting.Flag] }
			return p.open(command.Context(), defaults, func(_ context.Context, a *app.App) error {
				document, err := a.OpenAPI()
				if err == nil {
					_, err = p.Stdout.Write(append(document, '\n'))
				}
				return err
			})
		},
	}
}
