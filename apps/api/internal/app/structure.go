package app

import (
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/contentrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/structurerepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/bylines"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/comments"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/layout"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/menus"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/redirects"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/roles"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/taxonomies"
	"github.com/pilcrow-cms/pilcrow/packages/eventbus"
)

func (b *builder) buildStructure() {
	catalog, rows, people := b.Schema.Catalog, b.screened(contentrepo.Entries{DB: b.db}), b.Accounts.Store
	terms, termTies, bylineTies := structurerepo.NewTerms(b.db), contentrepo.TermTies(b.db), contentrepo.BylineTies(b.db)

	b.Taxonomies = &taxonomies.Service{Kernel: b.kernel, Catalog: catalog, Taxonomies: b.Schema.Taxonomies, Terms: terms, Ties: termTies}
	b.Bylines = &bylines.Service{Kernel: b.kernel, Catalog: catalog, Store: structurerepo.NewBylines(b.db), Ties: bylineTies, Members: people, Files: b.Media}
	b.Menus = &menus.Service{Kernel: b.kernel, Catalog: catalog, Store: structurerepo.Menus(b.db), Entries: rows, Terms: terms}
	b.Redirects = &redirects.Service{Kernel: b.kernel, Store: structurerepo.NewRedirects(b.db), Misses: structurerepo.NewMisses(b.db)}
	b.Layout = &layout.Service{Kernel: b.kernel, Sections: structurerepo.Sections(b.db), Areas: structurerepo.WidgetAreas(b.db), Files: b.Media}
	b.Comments = &comments.Service{Kernel: b.kernel, Catalog: catalog, Entries: rows, Store: structurerepo.NewComments(b.db), Members: people, Box: b.box, Hooks: b.PluginRunner}
	b.Roles = &roles.Service{Kernel: b.kernel, Catalog: catalog, Store: b.Accounts.Roles, Members: people}

	eventbus.InTransaction(b.bus, termTies.Follow)
	eventbus.InTransaction(b.bus, bylineTies.Follow)
	eventbus.InTransaction(b.bus, b.Taxonomies.Follow)
	eventbus.InTransaction(b.bus, b.Menus.FollowRenames)
	eventbus.InTransaction(b.bus, b.Redirects.FollowRenames)
	eventbus.InTransaction(b.bus, b.Comments.FollowEntries)
	eventbus.InTransaction(b.bus, b.Roles.GuardTitle)
}
