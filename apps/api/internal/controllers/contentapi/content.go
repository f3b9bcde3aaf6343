// Package contentapi serves entries to editors.
package contentapi

import (
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	collectionPath = "/api/content/{collection}"
	entryPath      = collectionPath + "/{entry}"
)

// Register adds the routes.
func Register(api *rest.API, service *content.Service) {
	entries := api.Group("Entries", "Writing and finding entries.")
	registerEntries(entries, service)
	registerLists(entries, service)
	registerTrash(entries, service)
	registerLocks(entries, service)
	registerAttachments(entries, service)
	registerPublishing(api.Group("Publishing", "Drafts, live versions and schedules."), service)
	registerRevisions(api.Group("Revisions", "An entry's history."), service)
}

// CollectionPath names a collection.
type CollectionPath struct {
	Collection string `path:"collection"`
}

// EntryPath names an entry.
type EntryPath struct {
	CollectionPath
	Key    string `path:"entry" doc:"An entry's id or slug."`
	Locale string `query:"locale" doc:"Picks among entries with the same slug."`
}

// Ref is the same, for a service.
func (p EntryPath) Ref() contracts.EntryRef {
	return contracts.EntryRef{Collection: p.Collection, Key: p.Key, Locale: p.Locale}
}

// entryInput is an entry and a body. A pointer makes the body optional.
type entryInput[B any] struct {
	EntryPath
	Body B
}

// deleteInput carries the guard in the query, since a DELETE has no body.
type deleteInput struct {
	EntryPath
	Rev          string `query:"_rev" doc:"The _rev last read. A stale one is a CONFLICT."`
	OverrideLock bool   `query:"overrideLock" doc:"Go on although somebody else holds the edit lock."`
}

func (in deleteInput) guard() content.Guard {
	return content.Guard{Rev: in.Rev, OverrideLock: in.OverrideLock}
}
