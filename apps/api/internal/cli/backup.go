package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/archives"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (p *program) backUp() *cobra.Command {
	command := &cobra.Command{Use: "backup [FILE]", Short: "Back up every site, account and file, to FILE or else to the backup store", Args: cobra.MaximumNArgs(1)}
	list := command.Flags().Bool("list", false, "list the backup store instead")
	command.RunE = func(command *cobra.Command, args []string) error {
		if err := p.needDatabase(command, nil); err != nil && !*list {
			return err
		}
		return p.withApp(command, func(ctx context.Context, a *app.App) (err error) {
			var made struct {
				Name     string `json:"name"`
				Replaced bool   `json:"replaced"`
				contracts.Exported
			}
			switch made.Name = strings.Join(args, ""); {
			case *list:
				return p.listBackups(ctx, a)
			case made.Name == "":
				made.Name, made.Exported, err = a.Backups.Make(ctx, contracts.Operator(""))
			case p.options.Config.InMediaStore(made.Name):
				err = contracts.ValidationError.Errorf("A backup holds every secret, so it cannot go in the media store.")
			default:
				earlier, missing := os.Stat(made.Name)
				made.Replaced = missing == nil && earlier.Mode().IsRegular()
				err = writeFile(made.Name, func(to io.Writer) (err error) {
					made.Exported, err = a.Archives.Backup(ctx, contracts.Operator(""), to)
					return err
				})
			}
			if err != nil {
				return err
			}
			name := made.Name
			if made.Replaced {
				name += ", replacing the file that was there"
			}
			return p.print(made, describeExport(name, made.Exported))
		})
	}
	return command
}

func (p *program) listBackups(ctx context.Context, a *app.App) error {
	all, err := a.Backups.List(ctx, contracts.Operator(""))
	if err != nil {
		return err
	}
	lines := []string{fmt.Sprintf("In the backup store: %d", len(all.Items))}
	for _, backup := range all.Items {
		lines = append(lines, fmt.Sprintf("  %s  %.1f MB", backup.Name, float64(backup.Size)/(1<<20)))
	}
	if all.Latest != nil && all.Latest.Error != "" {
		lines = append(lines, "The latest attempt failed: "+string(all.Latest.Error))
	}
	return p.print(all, strings.Join(lines, "\n"))
}

func (p *program) restore() *cobra.Command {
	var options archives.RestoreOptions
	command := &cobra.Command{Use: "restore FILE", Short: "Restore the instance from a backup: a file, or the name of one in the backup store", Args: oneArgument}
	command.Flags().BoolVar(&options.Force, "force", false, "replace every site and account that the instance has")
	command.Flags().BoolVar(&options.DryRun, "dry-run", false, "only verify the backup's checksums")
	command.RunE = func(command *cobra.Command, args []string) error {
		return p.withApp(command, func(ctx context.Context, a *app.App) error {
			who, meter := contracts.Operator(""), p.newMeter()
			file, release, err := openFile(a, args[0])
			if missing := err; errors.Is(missing, fs.ErrNotExist) {
				file, release, err = spooled(a, args[0], func(to io.Writer) error { return a.Backups.Copy(ctx, who, args[0], to) })
				if _, refused := contracts.AsRefusal(err); refused {
					err = missing
				}
			}
			if err != nil {
				return err
			}
			defer release()
			options.Tell = meter.show
			done, err := a.Archives.Restore(ctx, who, file, options)
			if meter.end(err); err != nil {
				return err
			}
			text := map[bool]string{false: "Restored the backup of %s, with %d sites. Restart any server that is running.", true: "The backup of %s, with %d sites, matches its checksums."}[options.DryRun]
			return p.print(done, fmt.Sprintf(text, done.CreatedAt, done.Sites)+describeOmissions("Not restored:", done.NotRestored))
		})
	}
	return command
}
