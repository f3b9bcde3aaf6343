package app

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/adminpages"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/instancerepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/doctor"
	"github.com/pilcrow-cms/pilcrow/packages/diskroom"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/ratelimit"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Examine checks an installation. It neither creates nor migrates a database, so it is safe before an upgrade.
func Examine(ctx context.Context, options Options) (report doctor.Report) {
	settings, at := options.Config, locationOf(options.Config)
	report.Run(ctx, "address", doctor.Address(settings.PublicURL, len(settings.TrustedProxies) > 0, settings.HTTPS.Addr != ""))
	report.Run(ctx, "admin", doctor.Advice(options.Admin.Exists(), "It is built.", "It is not built. Run "+adminpages.BuildCommand+"."))
	report.Run(ctx, "mail", doctor.Advice(!strings.HasPrefix(settings.Email.DriverURL, "log:"), "A driver is set; pilcrow email test tries it.", "It is only written to the log. Set PILCROW_EMAIL."))
	report.Run(ctx, "backups", doctor.Advice(settings.Backups.Schedule != nil, "They are scheduled.", "None is scheduled. Unless you make them otherwise, set PILCROW_BACKUP_SCHEDULE."))
	isNew := at.URL == "" && isMissing(at.Path)
	examineServers(ctx, options, isNew, &report)
	if isNew {
		report.Run(ctx, "database", doctor.NoDatabase(at.Path))
		return report
	}
	database, err := db.Connect(ctx, at)
	if err != nil {
		report.Run(ctx, "database", doctor.Failure(err))
		return report
	}
	defer database.Close()
	if !report.Run(ctx, "database", doctor.Migrations(instancerepo.Database{DB: database})) {
		return report
	}
	report.Run(ctx, "tables", doctor.Tables(instancerepo.Database{DB: database}))
	if key := filepath.Join(settings.DataDir, secretFile); settings.Secret == "" && isMissing(key) {
		report.Run(ctx, "secret", doctor.NoKey(key))
		return report
	}
	a, err := Open(ctx, options)
	if err != nil {
		report.Run(ctx, "settings", doctor.Failure(err))
		return report
	}
	a.examine(ctx, &report)
	_ = a.Close(ctx) // nothing is under way
	return report
}

func isMissing(path string) bool {
	_, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist)
}

// examineServers checks what needs no database. It makes no folder for an installation that may be a mistyped one.
func examineServers(ctx context.Context, options Options, isNew bool, report *doctor.Report) {
	settings := options.Config
	for _, store := range [][2]string{{"storage", settings.StorageURL}, {"backup storage", settings.Backups.StorageURL}} {
		if name, address := store[0], store[1]; address != "" && (!isNew || !strings.HasPrefix(address, "local:")) {
			report.Run(ctx, name, doctor.Store(func() (storage.Store, error) {
				return storage.Open(options.Drivers.Storage, address, storage.Options{DataDir: settings.DataDir})
			}))
		}
	}
	if settings.RedisURL != "" {
		redis := ratelimit.NewRedis(settings.RedisURL)
		defer redis.Close()
		report.Run(ctx, "redis", doctor.Redis(redis.Check))
	}
}

func (a *App) examine(ctx context.Context, report *doctor.Report) {
	settings := a.options.Config
	if a.db.Dialect == db.Postgres {
		report.Run(ctx, "postgres", doctor.Server(instancerepo.Database{DB: a.db}, a.options.Clock, settings.Capacity.DBConnections, a.Nodes))
		report.Run(ctx, "nodes", doctor.Cluster(a.Nodes, strings.HasPrefix(settings.StorageURL, "local:")))
	}
	report.Run(ctx, "disk", doctor.Disk(func() (uint64, error) {
		if err := os.MkdirAll(settings.DataDir, 0o700); err != nil {
			return 0, err
		}
		return diskroom.Free(settings.DataDir)
	}))
	if delayer, tells := a.queue.(queue.Delayer); tells {
		report.Run(ctx, "jobs", doctor.Jobs(delayer.Delay))
	}
	report.Run(ctx, "owner", doctor.Owner(a.Auth.NeedsSetup))
}
