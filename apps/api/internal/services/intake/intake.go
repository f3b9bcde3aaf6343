// Package intake is what all imports share: batches that can be resumed, a memory of what
// came from where, and the fetching of files.
package intake

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"io/fs"
	"net/http"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/bylines"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/comments"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/layout"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/menus"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/redirects"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/search"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/settings"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/taxonomies"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Origins remembers what each thing of another system became.
type Origins interface {
	Target(ctx context.Context, siteID, origin string) (string, error)
	Set(ctx context.Context, siteID, origin, target string) error
}

// Site is the services that imports go through, so that a file meets the same rules, permissions and audit log as a request.
type Site struct {
	contracts.Kernel
	Settings   *settings.Service
	Schema     *schema.Service
	Content    *content.Service
	Media      *media.Service
	Taxonomies *taxonomies.Service
	Bylines    *bylines.Service
	Comments   *comments.Service
	Menus      *menus.Service
	Redirects  *redirects.Service
	Layout     *layout.Service
	Search     *search.Service
	Origins    Origins
	// Client is the guarded one, since the addresses come from a file.
	Client *http.Client
}

// File is what is imported.
type File struct {
	io.ReaderAt
	Name string
	Size int64
	// Folder is where it is, if it may name files beside it.
	Folder fs.FS
}

// Open reads the file from its start.
func (f File) Open() io.Reader { return io.NewSectionReader(f, 0, f.Size) }

// Origin makes the name of a thing in another system. Sites store these, so the same parts must always give the same.
func Origin(parts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(parts, "\x00")))
	return hex.EncodeToString(sum[:16])
}

// Entry finds an entry by id or slug, also in the trash. A collection that a dry run has not made has none.
func (r *Run) Entry(ctx context.Context, ref contracts.EntryRef) (contracts.Entry, bool, error) {
	if ref.Key == "" {
		return contracts.Entry{}, false, nil
	}
	entry, found, err := r.Content.SlugHolder(ctx, r.Who, ref)
	if contracts.CollectionNotFound.Matches(err) {
		err = nil
	}
	return entry, found, err
}

// EntryFrom finds what an earlier import made of something, unless that has been deleted for good.
func (r *Run) EntryFrom(ctx context.Context, collection, origin string) (contracts.Entry, bool, error) {
	id, err := r.Origins.Target(ctx, r.Who.SiteID, origin)
	if err != nil {
		return contracts.Entry{}, false, err
	}
	return r.Entry(ctx, contracts.EntryRef{Collection: collection, Key: id})
}

// Remember records what an origin became.
func (r *Run) Remember(ctx context.Context, origin, id string) error {
	return r.InSite(ctx, r.Who.SiteID, func(ctx context.Context) error { return r.Origins.Set(ctx, r.Who.SiteID, origin, id) })
}

// Arrival is an entry of a file.
type Arrival struct {
	content.Arrival
	// Name is for the report. Group is the origin that its translations share.
	Name, Collection, Origin, Group string
}

// Adopt adds an entry, joins it to its translations, and tells the report. A dry run gives an entry with no id.
func (r *Run) Adopt(ctx context.Context, notes *contracts.Report, arrival Arrival) (entry contracts.Entry, err error) {
	if arrival.Status == contracts.Scheduled && !arrival.ScheduledAt.After(r.Now()) {
		arrival.Status, arrival.PublishedAt = contracts.Published, arrival.ScheduledAt.String()
		notes.Omit("schedules", 1, "their time has passed, so the entries are published, with that date", arrival.Name)
	}
	if arrival.Status == contracts.Published && arrival.PublishedAt > r.Now().String() {
		notes.Omit("dates of publication that lie ahead", 1, "these entries are public now, since their status is published", arrival.Name)
	}
	entry = contracts.Entry{Slug: contracts.NullString(arrival.Slug), Locale: arrival.Locale, Status: arrival.Status}
	if !r.DryRun {
		if entry, err = r.adopt(ctx, notes, arrival); err != nil {
			return entry, err
		}
	}
	notes.Entries.Created++
	notes.Samples = append(notes.Samples, contracts.Sample{Collection: arrival.Collection, Title: arrival.Name, Slug: string(entry.Slug), Locale: entry.Locale, Status: entry.Status})
	return entry, nil
}

func (r *Run) adopt(ctx context.Context, notes *contracts.Report, arrival Arrival) (contracts.Entry, error) {
	var source contracts.Entry
	var grouped bool
	var err error
	if arrival.Group != "" {
		source, grouped, err = r.EntryFrom(ctx, arrival.Collection, arrival.Group)
	}
	var adopted content.Adopted
	if grouped {
		translation := arrival.Arrival
		translation.TranslationOf = source.ID
		err = r.try(ctx, func(ctx context.Context) (err error) {
			adopted, err = r.Content.Adopt(ctx, r.Who, arrival.Collection, translation)
			return err
		})
		if isOwnFault(err) {
			notes.Omit("links between translations", 1, "the group has that locale already, is in the trash, or differs in a field that all locales share", arrival.Name)
			adopted, err = content.Adopted{}, nil
		}
	}
	if err == nil && adopted.ID == "" {
		adopted, err = r.Content.Adopt(ctx, r.Who, arrival.Collection, arrival.Arrival)
	}
	if err == nil && arrival.Group != "" && !grouped && !arrival.Trashed {
		err = r.Remember(ctx, arrival.Group, adopted.ID)
	}
	if err != nil {
		return adopted.Entry, err
	}
	if adopted.HeldBack != "" {
		notes.Omit("statuses", 1, "these entries are drafts, since they cannot be published: "+adopted.HeldBack, arrival.Name)
	}
	return adopted.Entry, r.Remember(ctx, arrival.Origin, adopted.ID)
}

// Term finds a term by slug, in any locale.
func (r *Run) Term(ctx context.Context, taxonomy, slug string) (term contracts.Term, found bool, err error) {
	named, err := r.Taxonomies.Terms.Named(ctx, r.Who.SiteID, taxonomy, slug)
	term, found = contracts.Nearest(contracts.Where(named, func(t contracts.Term) bool { return t.Slug == slug }), contracts.Locales{}, "")
	return term, found, err
}

// LinkOnce gives what an origin became the references that had to wait. A later import leaves them, so it undoes nobody's rearranging.
func (r *Run) LinkOnce(ctx context.Context, collection, origin string, references func() (map[string][]string, error)) error {
	entry, found, err := r.EntryFrom(ctx, collection, origin)
	if !found || r.DryRun {
		return err
	}
	done := Origin(entry.ID, "linked")
	if linked, err := r.Origins.Target(ctx, r.Who.SiteID, done); linked != "" || err != nil {
		return err
	}
	given, err := references()
	if err == nil {
		err = r.Content.AdoptLinks(ctx, r.Who, contracts.EntryRef{Collection: collection, Key: entry.ID}, given)
	}
	if err != nil {
		return err
	}
	return r.Remember(ctx, done, entry.ID)
}

// Byline finds a byline by slug, in any locale.
func (r *Run) Byline(ctx context.Context, slug string) (byline contracts.Byline, found bool, err error) {
	holders, err := r.Bylines.Store.Under(ctx, r.Who.SiteID, slug)
	byline, found = contracts.Nearest(holders, contracts.Locales{}, "")
	return byline, found, err
}
