package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (p *program) exportFile() *cobra.Command {
	command := &cobra.Command{Use: "export FILE", Short: "Export a site as an archive (.zip) or an EmDash seed (.json), or a collection (.csv, .xlsx, .jsonl)"}
	collection := command.Flags().String("collection", "", "the collection whose entries are the rows")
	chosen := command.Flags().String("format", "", "archive, seed, csv, xlsx or jsonl, if the file's extension does not tell")
	command.PreRunE = p.needDatabase
	return p.inSite(command, func(ctx context.Context, a *app.App, who contracts.Actor, path string) error {
		byName := map[string]contracts.ImportFormat{
			".json": contracts.FormatSeed, ".csv": contracts.FormatCSV, ".xlsx": contracts.FormatXLSX, ".jsonl": contracts.FormatJSONL, ".ndjson": contracts.FormatJSONL,
		}[strings.ToLower(filepath.Ext(path))]
		var done contracts.Exported
		err := writeFile(path, func(to io.Writer) (err error) {
			done, err = a.Exports.Export(ctx, who, cmp.Or(contracts.ImportFormat(*chosen), byName, contracts.FormatArchive), *collection, to)
			return err
		})
		if err != nil {
			return err
		}
		return p.print(done, describeExport(path, done))
	})
}

func describeExport(name string, done contracts.Exported) string {
	text := fmt.Sprintf("Wrote %s:\n  entries: %d", name, done.Entries)
	if done.Files > 0 {
		text += fmt.Sprintf("\n  files: %d", done.Files)
	}
	if done.Sites > 0 {
		text += fmt.Sprintf("\n  sites: %d", done.Sites)
	}
	return text + describeOmissions("Left out:", done.NotExported)
}
