package app

import (
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/accountrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/roomrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/collaboration"
	"github.com/pilcrow-cms/pilcrow/packages/eventbus"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (b *builder) buildCollaboration(background contracts.Background) {
	b.Collaboration = &collaboration.Service{
		Kernel: b.kernel, Off: !b.options.Config.Collaboration, Store: roomrepo.New(b.db), Content: b.Content, Catalog: b.Schema.Catalog,
		Members: accountrepo.Accounts{DB: b.db}, Limits: b.Limits, Box: b.box, Logger: b.options.Logger, AfterCommit: b.db.AfterCommit, Background: background,
	}
	eventbus.InTransaction(b.bus, b.Collaboration.Follow)
}
