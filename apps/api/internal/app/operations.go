package app

import (
	"os"

	"golang.org/x/crypto/acme/autocert"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/adapters/certificates"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/instancerepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/retentionrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/siterepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/admission"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/nodes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/readiness"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/retention"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (b *builder) buildOperations() {
	settings, keep := b.options.Config, b.options.Config.Retention
	b.Admission = admission.New(settings.Capacity.MaxRequests, b.Limits)
	b.Readiness = &readiness.Service{Changes: b.Changes}
	b.Retention = &retention.Service{Kernel: b.kernel, Sites: b.Sites.Store, Logger: b.options.Logger, Rules: []retention.Rule{
		{Name: "audit", Keep: keep.Audit, Records: retentionrepo.Audit(b.db)},
		{Name: "mail", Keep: keep.Mail, Records: retentionrepo.Mail(b.db)},
		{Name: "webhook deliveries", Keep: keep.Webhooks, Records: retentionrepo.Webhooks(b.db)},
		{Name: "revisions", Keep: keep.Revisions, Records: retentionrepo.Revisions{DB: b.db}},
	}}

	host, _ := os.Hostname() // it is only a label
	self := contracts.Node{ID: contracts.NewID(), Name: host + " " + settings.Addr, Version: b.options.Version}
	self.Digests = map[string]string{
		"PILCROW_SECRET": b.box.Digest("node"), "PILCROW_URL": secrets.Hash(settings.PublicURL), "PILCROW_STORAGE": secrets.Hash(settings.StoragePlace()),
	}
	b.Nodes = &nodes.Service{Clock: b.options.Clock, Store: instancerepo.Nodes{DB: b.db}, Self: self, Logger: b.options.Logger}
}

// Certificates is for a server that does HTTPS itself.
func (a *App) Certificates() *autocert.Manager {
	return certificates.New(a.options.Config, instancerepo.Certificates{DB: a.db}, siterepo.Sites{DB: a.db}, a.box)
}
