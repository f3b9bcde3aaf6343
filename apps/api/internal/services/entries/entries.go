// Package entries is how entries are named and paged, the same for editors and for readers.
package entries

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Reader finds entries, those in the trash too. An empty locale matches all.
type Reader interface {
	ByID(ctx context.Context, c contracts.Collection, id string) (contracts.Entry, bool, error)
	ByIDs(ctx context.Context, c contracts.Collection, ids []string) ([]contracts.Entry, error)
	BySlug(ctx context.Context, c contracts.Collection, slug, locale string) ([]contracts.Entry, error)
	InGroup(ctx context.Context, c contracts.Collection, group, locale string) ([]contracts.Entry, error)
	InGroups(ctx context.Context, c contracts.Collection, groups []string) ([]contracts.Entry, error)
	List(ctx context.Context, c contracts.Collection, query contracts.EntryQuery) ([]contracts.Entry, *contracts.EntryPosition, error)
}

// Catalog knows each site's collections.
type Catalog interface {
	All(ctx context.Context, siteID string) ([]contracts.Collection, error)
	Schema(ctx context.Context, site contracts.SiteRef) (contracts.Schema, error)
	CollectionByID(ctx context.Context, siteID, id string) (contracts.Collection, error)
	// Read runs read again if the schema changed under it.
	Read(ctx context.Context, site contracts.SiteRef, read func(contracts.Schema) error) error
}

// Replayer hands every entry of a collection to visit, for rebuilding an index, and counts them.
type Replayer interface {
	Replay(ctx context.Context, c contracts.Collection, visit func(context.Context, contracts.EntryChanged) error) (int, error)
}

// Files checks the media that entries name, and fills it in, both in place.
type Files interface {
	Accept(ctx context.Context, c contracts.Collection, changes, before contracts.Data, issues *contracts.Issues) error
	Present(ctx context.Context, c contracts.Collection, forReaders bool, all ...contracts.Data) error
	// Addresses returns the URL of each of some files that the site has, by id.
	Addresses(ctx context.Context, siteID string, ids ...string) (map[string]string, error)
}

// Links holds the references between entries.
type Links interface {
	// From returns the links of some groups at an end, in order. With a limit, each group has at most so many.
	From(ctx context.Context, end contracts.End, groups []string, limit int) ([]contracts.Link, error)
	Set(ctx context.Context, end contracts.End, group string, others []string) error
}

// Ties holds which terms, or which bylines, entries have.
type Ties interface {
	Of(ctx context.Context, c contracts.Collection, entryIDs ...string) ([]contracts.Tie, error)
	Set(ctx context.Context, c contracts.Collection, e contracts.Entry, ties []contracts.Tie) error
	Drop(ctx context.Context, siteID string, targets ...string) error
	LiveCounts(ctx context.Context, siteID string, collectionIDs, targets []string) (map[string]int, error)
}

// TiesOf returns the ties of some entries, by entry id. It asks the store only for those that were not read with theirs.
func TiesOf(ctx context.Context, store Ties, c contracts.Collection, all []contracts.Entry, pick func(contracts.EntryTies) []contracts.Tie) (map[string][]contracts.Tie, error) {
	byEntry := map[string][]contracts.Tie{}
	var unknown []string
	for i := range all {
		if !all[i].Ties.Known {
			unknown = append(unknown, all[i].ID)
		} else if ties := pick(all[i].Ties); len(ties) > 0 {
			byEntry[all[i].ID] = ties
		}
	}
	if len(unknown) == 0 {
		return byEntry, nil
	}
	ties, err := store.Of(ctx, c, unknown...)
	for _, tie := range ties {
		byEntry[tie.EntryID] = append(byEntry[tie.EntryID], tie)
	}
	return byEntry, err
}

// Targets returns what some entries' ties lead to.
func Targets(byEntry map[string][]contracts.Tie) (targets []string) {
	for _, ties := range byEntry {
		for _, tie := range ties {
			targets = append(targets, tie.Target)
		}
	}
	return targets
}

// Credits finds the bylines of some entries, by entry id, with a fixed number of queries.
type Credits interface {
	Of(ctx context.Context, c contracts.Collection, all []contracts.Entry) (map[string][]contracts.Credit, error)
}

// LocalesOf returns what a site says of its languages.
func LocalesOf(ctx context.Context, catalog Catalog, siteID string) (contracts.Locales, error) {
	schema, err := catalog.Schema(ctx, contracts.SiteRef{ID: siteID})
	return schema.Locales, err
}

// Find returns the entry that ref names among the visible ones, or NOT_FOUND.
// An id wins over a slug, and the default locale over the others.
func Find(ctx context.Context, store Reader, c contracts.Collection, ref contracts.EntryRef, visible func(contracts.Entry) bool) (contracts.Entry, error) {
	var issues contracts.Issues
	if issues.CheckLocale("locale", ref.Locale); len(issues) > 0 {
		return contracts.Entry{}, issues.Err()
	}
	if contracts.IsID(ref.Key) {
		if entry, found, err := store.ByID(ctx, c, ref.Key); err != nil || found && visible(entry) {
			return entry, err
		}
	}
	candidates, err := store.BySlug(ctx, c, slugs.Normalize(ref.Key), ref.Locale)
	if err != nil {
		return contracts.Entry{}, err
	}
	if candidates = slices.DeleteFunc(candidates, func(e contracts.Entry) bool { return !visible(e) }); len(candidates) == 0 {
		return contracts.Entry{}, ErrMissing(ref)
	}
	entry, _ := contracts.Nearest(candidates, c.Locales, "")
	return entry, nil
}

// ErrMissing is the same whether an entry is absent or only hidden.
func ErrMissing(ref contracts.EntryRef) error {
	return contracts.NotFound.Errorf("%s has no entry %q.", ref.Collection, contracts.Excerpt(ref.Key))
}

// Values copies what data has of a collection's fields. Blocks with no value are an empty list. Nil stays nil.
func Values(c contracts.Collection, data contracts.Data) contracts.Data {
	return Narrow(c, maps.Clone(data))
}

// Narrow is Values in place.
func Narrow(c contracts.Collection, data contracts.Data) contracts.Data {
	if data == nil {
		return nil
	}
	known := 0
	for i := range c.Stored {
		switch f := &c.Stored[i]; {
		case !contracts.NoValue(data[f.Slug]):
			known++
		case f.Type == "blocks":
			data[f.Slug] = json.RawMessage("[]")
			known++
		default:
			delete(data, f.Slug)
		}
	}
	if known < len(data) {
		maps.DeleteFunc(data, func(slug string, _ json.RawMessage) bool {
			return !slices.ContainsFunc(c.Stored, func(f contracts.Field) bool { return f.Slug == slug })
		})
	}
	return data
}

// CheckFile refuses an id that the site's library lacks. An empty one passes.
func CheckFile(ctx context.Context, files Files, siteID, path string, id contracts.NullString) error {
	if known, err := files.Addresses(ctx, siteID, string(id)); id != "" && known[string(id)] == "" {
		return cmp.Or(err, contracts.Invalid(path, "names no file in this site's library"))
	}
	return nil
}
