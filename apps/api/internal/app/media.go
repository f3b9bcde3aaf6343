package app

import (
	"path/filepath"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/contentrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/mediarepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/packages/eventbus"
	"github.com/pilcrow-cms/pilcrow/packages/spool"
)

func (b *builder) buildMedia() {
	settings := b.options.Config
	b.Media = &media.Service{
		Kernel: b.kernel, Library: mediarepo.Library{DB: b.db}, Uses: mediarepo.Uses{DB: b.db}, Settings: b.Settings.Store,
		Catalog: b.Schema.Catalog, Entries: contentrepo.Entries{DB: b.db}, Jobs: b.jobs, Hooks: b.PluginRunner,
		Storage: b.storage, Spool: spool.Folder(filepath.Join(settings.DataDir, "tmp")), Workshop: media.NewWorkshop(b.options.Logger),
		Box: b.box, Logger: b.options.Logger, MaxBytes: settings.MaxUploadBytes, PublicURL: settings.PublicURL,
	}
	b.Settings.Library = b.Media.Library
	eventbus.InTransaction(b.bus, b.Media.Index)
}
