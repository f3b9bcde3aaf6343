// Package entries is how entries are named and paged, the same for editors and for readers.
package entries

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/packages/cursor"
	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

var localePattern = regexp.MustCompile(`^[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8}){0,4}$`)

// Reader finds entries, those in the trash too. An empty locale matches all.
type Reader interface {
	ByID(ctx context.Context, c contracts.Collection, id string) (contracts.Entry, bool, error)
	ByIDs(ctx context.Context, c contracts.Collection, ids []string) ([]contracts.Entry, error)
	BySlug(ctx context.Context, c contracts.Collection, slug, locale string) ([]contracts.Entry, error)
	InGroup(ctx context.Context, c contracts.Collection, group, locale string) ([]contracts.Entry, error)
	List(ctx context.Context, c contracts.Collection, query contracts.EntryQuery) ([]contracts.Entry, *contracts.EntryPosition, error)
}

// Catalog knows each site's collections.
type Catalog interface {
	All(ctx context.Context, siteID string) ([]contracts.Collection, error)
	Collection(ctx context.Context, site contracts.SiteRef, slug string) (contracts.Collection, error)
	CollectionByID(ctx context.Context, siteID, id string) (contracts.Collection, error)
	// Read runs read again if the schema changed under it.
	Read(ctx context.Context, site contracts.SiteRef, slug string, read func(contracts.Collection) error) error
}

// Replayer hands every entry of a collection to visit, for rebuilding an index, and counts them.
type Replayer interface {
	Replay(ctx context.Context, c contracts.Collection, visit func(context.Context, contracts.EntryChanged) error) (int, error)
}

// Files checks the media that entries name, and fills it in, both in place.
type Files interface {
	Accept(ctx context.Context, c contracts.Collection, changes, before contracts.Data, issues *contracts.Issues) error
	Present(ctx context.Context, c contracts.Collection, forReaders bool, all ...contracts.Data) error
}

// CheckLocale records a locale that is given and is not well formed.
func CheckLocale(locale string, issues *contracts.Issues) {
	if locale != "" && !localePattern.MatchString(locale) {
		issues.Add("locale", contracts.IssueInvalidFormat, "must be a language code, such as en or pt-BR")
	}
}

// Find returns the entry that ref names among the visible ones, or NOT_FOUND.
// An id wins over a slug, and the default locale over the others.
func Find(ctx context.Context, store Reader, c contracts.Collection, ref contracts.EntryRef, visible func(contracts.Entry) bool) (contracts.Entry, error) {
	var issues contracts.Issues
	if CheckLocale(ref.Locale, &issues); len(issues) > 0 {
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
	inDefault := slices.IndexFunc(candidates, func(e contracts.Entry) bool { return strings.EqualFold(e.Locale, contracts.DefaultLocale) })
	return candidates[max(inDefault, 0)], nil
}

// ErrMissing is the same whether an entry is absent or only hidden.
func ErrMissing(ref contracts.EntryRef) error {
	return contracts.NotFound.Errorf("%s has no entry %q.", ref.Collection, contracts.Excerpt(ref.Key))
}

// Page runs a query from a cursor, which may be empty, and returns the next cursor.
func Page(ctx context.Context, store Reader, c contracts.Collection, query contracts.EntryQuery, from string) (page contracts.Page[contracts.Entry], err error) {
	ordering := c.ID + string(query.OrderBy.Key) + query.OrderBy.Field.ID
	if query.Descending {
		ordering += "-"
	}
	if from != "" {
		at, err := cursor.Decode(ordering, from)
		var issues contracts.Issues
		if err == nil && !contracts.NoValue(at.Value) {
			at.Value = fieldtypes.ParseOperand(query.OrderBy.Storage(), "cursor", at.Value, &issues)
		}
		if err != nil || len(issues) > 0 || !contracts.IsID(at.ID) {
			return page, contracts.ErrInvalidCursor()
		}
		query.After = &contracts.EntryPosition{Value: at.Value, ID: at.ID}
	}
	var next *contracts.EntryPosition
	if page.Items, next, err = store.List(ctx, c, query); next != nil {
		page.NextCursor, err = cursor.Encode(ordering, cursor.Position{Value: next.Value, ID: next.ID})
	}
	return page, err
}
