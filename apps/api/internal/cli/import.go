package cli

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/seeds"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (p *program) importFile() *cobra.Command {
	var options seeds.Options
	command := &cobra.Command{Use: "import FILE", Short: "Import an EmDash seed file, overwriting nothing"}
	command.Flags().StringVar(&options.Collection, "collection", "", "import this collection alone")
	command.Flags().BoolVar(&options.NoMedia, "no-media", false, "fetch no files; entries link to where they are")
	command.Flags().BoolVar(&options.DryRun, "dry-run", false, "report what would happen, and keep nothing")
	return p.inSite(command, func(ctx context.Context, a *app.App, who contracts.Actor, path string) error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer func() { _ = file.Close() }() // only read
		// A root, so that a seed cannot name a file outside its own folder.
		if folder, err := os.OpenRoot(filepath.Dir(path)); err == nil {
			defer folder.Close()
			options.Folder = folder.FS()
		}
		report, err := a.Seeds.Import(ctx, who, file, options)
		if err != nil {
			return fmt.Errorf("nothing was imported from %s: %w", path, err)
		}
		return p.print(report, describeImport(report))
	})
}

func describeImport(report seeds.Report) string {
	lines := []string{"Imported:"}
	if report.DryRun {
		lines[0] = "Dry run; nothing was kept. It would import:"
	}
	for _, kind := range []struct {
		name string
		seeds.Tally
	}{
		{"settings", report.Settings}, {"collections", report.Collections}, {"fields", report.Fields}, {"block types", report.BlockTypes},
		{"relations", report.Relations}, {"entries", report.Entries}, {"files", report.Media}, {"taxonomies", report.Taxonomies}, {"terms", report.Terms},
		{"bylines", report.Bylines}, {"menus", report.Menus}, {"redirects", report.Redirects}, {"sections", report.Sections}, {"widget areas", report.WidgetAreas},
	} {
		if kind.Tally == (seeds.Tally{}) && kind.name != "entries" {
			continue
		}
		line := fmt.Sprintf("  %s: %d", kind.name, kind.Created)
		if kind.Existing > 0 {
			line += fmt.Sprintf(" (and %d already there, left as they were)", kind.Existing)
		}
		lines = append(lines, line)
	}
	if len(report.NotImported) > 0 {
		lines = append(lines, "Not imported:")
	}
	for _, omission := range report.NotImported {
		lines = append(lines, fmt.Sprintf("  %s (%d): %s", omission.What, omission.Count, omission.Reason))
	}
	return strings.Join(lines, "\n")
}
