// Package content is the life of an entry: drafts, publishing, schedules,
// revisions, the trash, translations and edit locks.
//
// An entry's row holds what lists show: the live values while it is published,
// else its latest ones. A pending edit is a revision that the row points at.
package content

import (
	"context"
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Entries holds the rows.
type Entries interface {
	entries.Reader
	After(ctx context.Context, c contracts.Collection, id string, limit int) ([]contracts.Entry, error)
	Insert(ctx context.Context, c contracts.Collection, e contracts.Entry) error
	Update(ctx context.Context, c contracts.Collection, e contracts.Entry) error
	Delete(ctx context.Context, c contracts.Collection, id string) error
	Count(ctx context.Context, c contracts.Collection, query contracts.EntryQuery) (int, error)
	SlugsFrom(ctx context.Context, c contracts.Collection, base, locale string) ([]string, error)
	Holder(ctx context.Context, c contracts.Collection, e contracts.Entry, f contracts.Field, value json.RawMessage) (contracts.Entry, bool, error)
	Authors(ctx context.Context, c contracts.Collection) ([]contracts.Person, error)
}

// Revisions holds the history. A revision read back has null for a field that
// had no value, and no key for one that did not exist yet.
type Revisions interface {
	Save(ctx context.Context, c contracts.Collection, revision contracts.Revision) error
	Locate(ctx context.Context, siteID, id string) (collection, entryID string, found bool, err error)
	ByID(ctx context.Context, c contracts.Collection, id string) (contracts.Revision, bool, error)
	ByIDs(ctx context.Context, c contracts.Collection, ids []string) ([]contracts.Revision, error)
	History(ctx context.Context, c contracts.Collection, entryID string) ([]contracts.Revision, error)
	Prune(ctx context.Context, c contracts.Collection, e contracts.Entry, keep int) error
}

// Locks holds who has which entry open.
type Locks interface {
	Held(ctx context.Context, c contracts.Collection, entryID string, now contracts.Time) (*contracts.Lock, error)
	Save(ctx context.Context, c contracts.Collection, entryID string, lock contracts.Lock) error
	Delete(ctx context.Context, c contracts.Collection, entryID string) error
}

// Members finds who may be named as an author.
type Members interface {
	Member(ctx context.Context, siteID, accountID string) (contracts.Member, bool, error)
}

// Reviews finds an entry's review.
type Reviews interface {
	Get(ctx context.Context, siteID, entryID string) (contracts.Review, bool, error)
}

// Terms gives entries their terms. It checks no permission.
type Terms interface {
	Assign(ctx context.Context, c contracts.Collection, e contracts.Entry, byTaxonomy map[string][]string) error
	// OfEntry returns each of an entry's terms in a taxonomy, in all its locales.
	OfEntry(ctx context.Context, c contracts.Collection, e contracts.Entry, taxonomy string) ([][]contracts.Term, error)
	Of(ctx context.Context, c contracts.Collection, all []contracts.Entry) (map[string][]contracts.Term, error)
	Filter(ctx context.Context, siteID string, byTaxonomy map[string]string) ([][]string, error)
}

// Bylines gives entries their credits. It checks no permission.
type Bylines interface {
	entries.Credits
	Credit(ctx context.Context, c contracts.Collection, e contracts.Entry, credits []contracts.CreditInput) error
}

// Service manages entries.
type Service struct {
	contracts.Kernel
	// RevisionsKept is the length of an entry's history.
	RevisionsKept int

	Catalog   entries.Catalog
	Entries   Entries
	Revisions Revisions
	Locks     Locks
	Members   Members
	Files     entries.Files
	Links     entries.Links
	Terms     Terms
	Bylines   Bylines
	// TermTies and BylineTies are for the parts that wait in a draft.
	TermTies, BylineTies entries.Ties
	Reviews              Reviews
	Jobs                 contracts.Jobs
	Hooks                Hooks
	Screen               entries.Screen

	totals largeTotals
}

// rows is Entries for whatever may be shown to a subscriber.
func (s *Service) rows() entries.Reader { return entries.Screened{Screen: s.Screen, Rows: s.Entries} }
