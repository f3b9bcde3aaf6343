package app

import (
	"context"
	"fmt"
	"path/filepath"
	"sync"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/dumprepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/importrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/pluginrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/archives"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/backups"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/exports"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/imports"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schemafile"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/seeds"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/safehttp"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (b *builder) buildTransfer(background contracts.Background) {
	settings := b.options.Config
	site := &intake.Site{
		Kernel: b.kernel, Settings: b.Settings, Schema: b.Schema, Content: b.Content, Media: b.Media, Taxonomies: b.Taxonomies, Bylines: b.Bylines,
		Comments: b.Comments, Menus: b.Menus, Redirects: b.Redirects, Layout: b.Layout, Search: b.Search, Origins: importrepo.Origins{DB: b.db},
		Client: safehttp.NewClient(safehttp.Options{Allow: settings.OutboundAllow, Timeout: 5 * time.Minute}),
	}
	b.Seeds = &seeds.Service{Site: site}
	b.Archives = &archives.Service{
		Kernel: b.kernel, Tables: dumprepo.Tables{DB: b.db}, Sites: b.Sites.Store, Schema: b.Schema, Media: b.Media, Accounts: b.Accounts, Origins: site.Origins,
		Replay: b.Content, Derived: []func(context.Context, contracts.EntryChanged) error{b.Search.Follow, b.places.Follow, b.Media.Index, b.Content.Reschedule},
		Plugins: pluginrepo.Choices{DB: b.db}, Resume: b.Releases.Resume, Key: archives.Key{Digest: b.box.Digest("backups")}, Release: b.options.Version,
	}
	if settings.Secret == "" {
		b.Archives.Key.Generated = b.secret
		b.Archives.Key.Replace = func(secret string) error { return secrets.ToFile(filepath.Join(settings.DataDir, secretFile), secret) }
	}
	b.Imports = &imports.Service{
		Site: site, Store: importrepo.NewImports(b.db), Members: b.Accounts.Store, Seeds: b.Seeds, Archives: b.Archives, Jobs: b.jobs,
		Background: background, Logger: b.options.Logger, MaxBytes: settings.MaxImportBytes, Release: b.options.Version,
	}
	b.Exports = &exports.Service{Site: site, Seeds: b.Seeds, Archives: b.Archives}
	b.SchemaFile = &schemafile.Service{Kernel: b.kernel, Schema: b.Schema}
	b.Backups = &backups.Service{
		Kernel: b.kernel, Attempts: dumprepo.Attempts{DB: b.db}, Archives: b.Archives, Store: b.backupStore,
		Schedule: settings.Backups.Schedule, Timetable: settings.Backups.Timetable, Keep: settings.Backups.Keep, Background: background, Logger: b.options.Logger,
	}
}

// openBackupStore leaves the default place alone until it is used: a server that makes no backups need not have one.
func (in *infrastructure) openBackupStore(options Options) (err error) {
	var mu sync.Mutex
	var store storage.Store
	in.backupStore = func() (storage.Store, error) {
		mu.Lock()
		defer mu.Unlock()
		address, err := options.Config.BackupURL()
		if err != nil || store != nil {
			return store, err
		}
		opened, err := storage.Open(options.Drivers.Storage, address, storage.Options{})
		if err != nil {
			return nil, fmt.Errorf("PILCROW_BACKUP_STORAGE: %w", err)
		}
		store = opened
		return store, nil
	}
	in.onClose(func() error {
		if store == nil {
			return nil
		}
		return store.Close()
	})
	if chosen := options.Config.Backups; chosen.StorageURL != "" || chosen.Schedule != nil {
		_, err = in.backupStore()
	}
	return err
}
