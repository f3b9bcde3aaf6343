package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/packages/gcpace"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (p *program) importFile() *cobra.Command {
	var options contracts.ImportOptions
	command := &cobra.Command{
		Use: "import FILE", Short: "Import a WordPress or Ghost export, CSV, XLSX, JSON Lines, an EmDash seed or a site's archive",
		Long: "Import a file, whose format is told from its content. Nothing is overwritten, and importing twice makes no duplicates.\nRun the same command again to resume one that was interrupted.",
	}
	flags := command.Flags()
	flags.StringVar(&options.Collection, "collection", "", "where rows go; of any other file, import this collection alone")
	flags.BoolVar(&options.NoMedia, "no-media", false, "fetch no files; entries link to where they are")
	flags.BoolVar(&options.SkipInvalid, "skip-invalid", false, "import the sound rows of a file with faults, or the whole items of one that is cut short")
	flags.StringVar(&options.SourceURL, "source-url", "", "where the old site is, which a Ghost export does not say")
	flags.StringVar(&options.Encoding, "encoding", "", "such as windows-1251, for a text file that does not mark its own")
	flags.StringVar(&options.Sheet, "sheet", "", "the sheet of a workbook")
	flags.StringVar(&options.DateOrder, "date-order", "", "dmy or mdy, for dates such as 01/02/2030")
	flags.StringVar(&options.Decimal, "decimal", "", "the decimal mark, point or comma, for numbers such as 1,234")
	columns := flags.StringArray("column", nil, "HEADER=FIELD, to say what a column fills; HEADER= leaves it out")
	dryRun := flags.Bool("dry-run", false, "report what would happen, and keep nothing")
	return p.inSite(command, func(ctx context.Context, a *app.App, who contracts.Actor, path string) error {
		options.Columns = map[string]string{}
		for _, pair := range *columns {
			at := strings.LastIndexByte(pair, '=')
			if at < 0 {
				return contracts.Invalid("--column", "must be HEADER=FIELD")
			}
			options.Columns[pair[:at]] = pair[at+1:]
		}
		file, release, err := openFile(a, path)
		if err != nil {
			return err
		}
		defer release()
		// A root, so that a seed cannot name a file outside its own folder.
		if folder, err := os.OpenRoot(filepath.Dir(path)); err == nil {
			defer folder.Close()
			file.Folder = folder.FS()
		}
		gcpace.Start(garbageRoom)
		meter := p.newMeter()
		report, err := a.Imports.ImportFile(ctx, who, file, options, *dryRun, meter.show)
		if meter.end(err); err != nil {
			return importFailure(path, report, err)
		}
		return p.print(report, describeImport(report))
	})
}

// asFlags words, as flags, what a service says to a form as well.
var asFlags = strings.NewReplacer(
	"skip what is invalid", "add --skip-invalid", "set the decimal mark to point or comma", "add --decimal point or --decimal comma",
	"set the date order to dmy or mdy", "add --date-order dmy or --date-order mdy", "name its encoding", "name its --encoding", "name the encoding", "name the --encoding",
	"as the source URL", "with --source-url", "collection is required", "--collection is required", "name another to import it", "name another with --sheet",
)

func importFailure(path string, report contracts.Report, err error) error {
	if refusal, refused := contracts.AsRefusal(err); refused {
		err = refusal.Code.Errorf("%s", asFlags.Replace(refusal.Message)).With(refusal.Details)
	} else if errors.Is(err, context.Canceled) {
		err = errors.New("it was interrupted")
	}
	for _, tally := range report.Tallies() {
		if tally.Created > 0 && !report.DryRun {
			return fmt.Errorf("the import of %s stopped after %d entries; run the same command to resume it: %w", path, report.Entries.Created, err)
		}
	}
	return fmt.Errorf("nothing was imported from %s: %w", path, err)
}

func describeImport(report contracts.Report) string {
	lines := []string{"Imported:"}
	if report.DryRun {
		lines[0] = "Dry run; nothing was kept. It would import:"
	}
	for _, kind := range report.Tallies() {
		if *kind.Tally == (contracts.Tally{}) && kind.Name != "entries" {
			continue
		}
		line := fmt.Sprintf("  %s: %d", kind.Name, kind.Created)
		if kind.Existing > 0 {
			line += fmt.Sprintf(" (and %d already there, left as they were)", kind.Existing)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n") + describeOmissions("Not imported, or changed:", report.NotImported)
}

// describeOmissions returns lines to follow others.
func describeOmissions(heading string, omissions contracts.Omissions) string {
	const namesShown = 10
	var lines []string
	for _, omission := range omissions {
		lines = append(lines, fmt.Sprintf("  %s (%d): %s", omission.What, omission.Count, asFlags.Replace(omission.Reason)))
		for _, name := range omission.Names[:min(len(omission.Names), namesShown)] {
			lines = append(lines, "      "+asFlags.Replace(name))
		}
		if len(omission.Names) > namesShown {
			lines = append(lines, "      and more, which --json lists")
		}
	}
	if len(lines) == 0 {
		return ""
	}
	return "\n" + heading + "\n" + strings.Join(contracts.Map(lines, printable), "\n")
}
