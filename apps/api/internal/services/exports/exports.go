// Package exports writes a site, or one of its collections, to a file.
package exports

import (
	"context"
	"io"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/archives"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/seeds"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/tabular"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Service picks the writer of a format.
type Service struct {
	Site     *intake.Site
	Seeds    *seeds.Service
	Archives *archives.Service
}

// Export writes nothing if it refuses.
func (s *Service) Export(ctx context.Context, who contracts.Actor, format contracts.ImportFormat, collection string, to io.Writer) (done contracts.Exported, err error) {
	switch {
	case format.IsRows() && collection == "":
		err = contracts.ValidationError.At("collection", contracts.IssueRequired, "is required, since %s holds one collection", format)
	case format.IsRows():
		done, err = tabular.Export(ctx, s.Site, who, collection, format, to)
	case collection != "":
		err = contracts.Invalid("format", "must be csv, xlsx or jsonl for one collection")
	case format == contracts.FormatSeed:
		done, err = s.Seeds.Export(ctx, who, to)
	case format == contracts.FormatArchive:
		done, err = s.Archives.Export(ctx, who, to)
	default:
		err = contracts.Invalid("format", "must be archive, seed, csv, xlsx or jsonl")
	}
	done.NotExported = append(contracts.Omissions{}, done.NotExported...)
	return done, err
}

// FileType is the extension and the media type of a format.
func FileType(format contracts.ImportFormat) (extension, mediaType string) {
	switch format {
	case contracts.FormatCSV:
		return ".csv", "text/csv; charset=utf-8"
	case contracts.FormatXLSX:
		return ".xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
	case contracts.FormatJSONL:
		return ".jsonl", "application/jsonl"
	case contracts.FormatSeed:
		return ".json", "application/json"
	}
	return ".zip", "application/zip"
}
