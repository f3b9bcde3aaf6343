// Package published lets a public route take only entries that anybody can fetch.
package published

import "github.com/pilcrow-cms/pilcrow/packages/plugin"

// Ref names an entry in a route's input.
type Ref struct {
	Collection string `json:"collection"`
	// ID may be a slug.
	ID string `json:"id"`
}

// Find answers alike for a draft and for an entry that does not exist.
func (r Ref) Find(ctx *plugin.Context) (plugin.PublicEntry, error) {
	entry, err := ctx.Content.Public(r.Collection, r.ID)
	switch {
	case err != nil:
		return plugin.PublicEntry{}, err
	case entry == nil:
		return plugin.PublicEntry{}, plugin.NotFound("There is no published entry %.80q in %.80q.", r.ID, r.Collection)
	default:
		return *entry, nil
	}
}
