package mcpapi

import (
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// The arguments that tools share. They are exported because only such a type's fields are described when it is embedded.

// InCollection names a collection.
type InCollection struct {
	Collection string `json:"collection" doc:"A collection's slug, such as posts."`
}

// InLocale picks a translation.
type InLocale struct {
	Locale string `json:"locale,omitempty" doc:"A language code, such as de."`
}

// Entry names an entry.
type Entry struct {
	InCollection
	ID     string `json:"id" doc:"The entry's id or slug."`
	Locale string `json:"locale,omitempty" doc:"Picks among entries with the same slug."`
}

func (e Entry) ref() contracts.EntryRef {
	return contracts.EntryRef{Collection: e.Collection, Key: e.ID, Locale: e.Locale}
}

// Guarded is content.Guard with a _rev that is required, since an agent's copy may be minutes old.
type Guarded struct {
	Rev          string `json:"_rev" minLength:"1" doc:"From the last reply about this entry. On a CONFLICT, read the entry again."`
	OverrideLock bool   `json:"overrideLock,omitempty" doc:"Write although somebody else has the entry open."`
}

func (g Guarded) guard() content.Guard { return content.Guard(g) }

// Paged asks for a page.
type Paged struct {
	Limit  *int   `json:"limit,omitempty" minimum:"1" maximum:"100" doc:"50 unless given."`
	Cursor string `json:"cursor,omitempty" doc:"The nextCursor of the page before."`
}

func (p Paged) page() paging.Request { return paging.Request{Cursor: p.Cursor, Limit: p.Limit} }

// Formatted chooses the form of rich text in a reply.
type Formatted struct {
	Markdown bool `json:"markdown,omitempty" doc:"Give rich text as Markdown, which can be edited and sent back, instead of Portable Text."`
}

// ByID names a thing by its id.
type ByID struct {
	ID string `json:"id"`
}

// BySlug names a thing by its slug.
type BySlug struct {
	Slug string `json:"slug"`
}
