package transferapi

import (
	"cmp"
	"context"
	"io"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/backups"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/exports"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type siteInput struct {
	Format contracts.ImportFormat `query:"format" enum:"archive,seed" doc:"archive, unless given."`
}

type collectionInput struct {
	Collection string                 `path:"collection"`
	Format     contracts.ImportFormat `query:"format" enum:"csv,xlsx,jsonl" doc:"csv, unless given."`
}

// RegisterExports adds the routes.
func RegisterExports(api *rest.API, service *exports.Service) {
	g := api.Group("Exports", "A site, or one collection, as a file.")
	download := func(ctx context.Context, who contracts.Actor, format contracts.ImportFormat, collection string) rest.Download {
		extension, mediaType := exports.FileType(format)
		return rest.Download{Filename: cmp.Or(collection, "site") + extension, MediaType: mediaType, Write: func(to io.Writer) error {
			_, err := service.Export(ctx, who, format, collection, to)
			return err
		}}
	}
	rest.StaffDownload(g, rest.On("GET /api/export", "exportSite", "Get the site as an archive with its files, or as an EmDash seed").Limit(limits.Exports),
		func(ctx context.Context, who contracts.Actor, in *siteInput) rest.Download {
			return download(ctx, who, cmp.Or(in.Format, contracts.FormatArchive), "")
		})
	rest.StaffDownload(g, rest.On("GET /api/export/{collection}", "exportCollection", "Get a collection's entries as rows").Limit(limits.Exports),
		func(ctx context.Context, who contracts.Actor, in *collectionInput) rest.Download {
			return download(ctx, who, cmp.Or(in.Format, contracts.FormatCSV), in.Collection)
		})
}

// BackupPath names a backup.
type BackupPath struct {
	Name string `path:"backup"`
}

// RegisterBackups adds the routes.
func RegisterBackups(api *rest.API, service *backups.Service) {
	const all, each = "/api/backups", "/api/backups/{backup}"
	g := api.Group("Backups", "Of the whole instance, for its owners.")

	rest.Staff(g, rest.On("GET "+all, "listBackups", "List the backups, with the latest attempt and the schedule"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (backups.Backups, error) {
			return service.List(ctx, who)
		})
	rest.Staff(g, rest.On("POST "+all, "startBackup", "Start a backup"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.One[contracts.BackupAttempt], error) {
			return rest.Item(service.Start(ctx, who))
		})
	rest.StaffDownload(g, rest.On("GET "+each, "getBackup", "Download a backup"),
		func(ctx context.Context, who contracts.Actor, in *BackupPath) rest.Download {
			return rest.Download{Filename: in.Name, MediaType: "application/zip", Write: func(to io.Writer) error { return service.Copy(ctx, who, in.Name, to) }}
		})
	rest.Staff(g, rest.On("DELETE "+each, "deleteBackup", "Delete a backup"),
		func(ctx context.Context, who contracts.Actor, in *BackupPath) (rest.Deleted, error) {
			return rest.Gone(service.Delete(ctx, who, in.Name))
		})
}
