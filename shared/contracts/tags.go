package contracts

import (
	"crypto/sha256"
	"encoding/hex"
	"net/url"
	"slices"
	"strings"
)

// TagKind is a kind of thing that a delivery reply can show. A reply is tagged with what it shows,
// and a change names the tags that it outdates. With a site's id, a tag stands for all of its kind there.
type TagKind string

// The kinds. CDNs hold these, so they are never renamed.
const (
	// SiteTag is on every reply.
	SiteTag     TagKind = "site"
	SettingsTag TagKind = "settings"
	// SchemaTag and ListTag are of a collection: its definition, and which entries it has.
	SchemaTag TagKind = "schema"
	ListTag   TagKind = "list"
	// EntryTag, TermTag and BylineTag are of a translation group.
	EntryTag  TagKind = "entry"
	TermTag   TagKind = "term"
	BylineTag TagKind = "byline"
	// SlugTag is for an entry that another with the same slug would come before.
	SlugTag TagKind = "slug"
	// LinksTag is of a translation group's references, and of its being published.
	LinksTag TagKind = "links"
	// AuthorsTag is for the bylines that entries get from their authors' accounts.
	AuthorsTag  TagKind = "authors"
	TaxonomyTag TagKind = "taxonomy"
	MediaTag    TagKind = "media"
	MenuTag     TagKind = "menu"
	// LayoutTag is of a section or a widget area.
	LayoutTag    TagKind = "layout"
	RedirectsTag TagKind = "redirects"
)

// HostsTag is the instance's: which host leads to which site.
const HostsTag = "hosts"

// Of is the tag of one thing.
func (k TagKind) Of(id string) string { return string(k) + ":" + id }

// Named is the tag of a thing that is asked for by its name within a site or a collection.
func (k TagKind) Named(ownerID, name string) string {
	return k.Of(ownerID) + ":" + url.QueryEscape(name)
}

// Veiled is Of for a thing whose id readers must not learn, such as a draft.
func (k TagKind) Veiled(id string) string {
	digest := sha256.Sum256([]byte(id))
	return k.Of(hex.EncodeToString(digest[:8]))
}

// WholeKind is the tag that stands for all of a tag's kind in a site.
func WholeKind(tag, siteID string) string {
	kind, _, _ := strings.Cut(tag, ":")
	return TagKind(kind).Of(siteID)
}

// Distinct sorts texts in place, and returns them without repeats.
func Distinct(texts []string) []string {
	slices.Sort(texts)
	return slices.Compact(texts)
}

// Notice is an item of a site's change log: what one change made stale.
type Notice struct {
	// Number counts a site's notices from 1, with no gaps.
	Number int64        `json:"-"`
	Tags   List[string] `json:"tags" doc:"Replies with one of these in Cache-Tag are stale."`
	// CollectionID is set when only that collection's readers may know of the change.
	CollectionID string `json:"-"`
	Action       Action `json:"action,omitempty" doc:"This and the rest are given for a change to an entry."`
	Collection   string `json:"collection,omitempty"`
	EntryID      string `json:"id,omitempty"`
	Slug         string `json:"slug,omitempty"`
}
