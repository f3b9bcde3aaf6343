// Package changes keeps the log of what each change made stale, and follows it, so that
// this process's caches and streams learn of a change whichever process made it.
package changes

import (
	"context"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/packages/tagcache"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// noticesKept is how far back a site's stream can be resumed.
	noticesKept = 10_000
	pruneEvery  = 100
	// A change that outdates more tags than this outdates its whole site.
	maxTags = 200
)

// Log stores the notices.
type Log interface {
	Append(ctx context.Context, siteID string, notice contracts.Notice) (number int64, err error)
	Prune(ctx context.Context, siteID string, through int64) error
	After(ctx context.Context, siteID string, number int64, limit int) ([]contracts.Notice, error)
	Heads(ctx context.Context) (map[string]int64, error)
	Await(ctx context.Context, appended func(siteID string, number int64)) error
}

// Transactions is what recording needs of the database.
type Transactions interface {
	contracts.Transactor
	AfterCommit(ctx context.Context, fn func(context.Context))
}

// Sites finds a site as it now is.
type Sites interface {
	Site(ctx context.Context, name, host string) (contracts.SiteRef, error)
}

// Service records changes and follows them.
type Service struct {
	Transactions Transactions
	Log          Log
	Ledger       *tagcache.Ledger
	Sites        Sites
	Catalog      entries.Catalog
	Logger       *slog.Logger
	// PollEvery is how often the log is looked at, whether or not the database has told of a change.
	PollEvery time.Duration
	// OnWholeSite is told when all of a site is outdated. It must not wait for anything.
	OnWholeSite func(siteID string)

	// caughtUp is when the log was last read to its end.
	caughtUp atomic.Pointer[time.Time]

	mu       sync.Mutex
	bySite   map[string]*progress
	watchers int
	stopped  bool
}

// Record subscribes in the transaction. This process's caches have dropped what the change outdates before its caller returns.
func (s *Service) Record(ctx context.Context, event contracts.Event) error {
	change := event.Summary()
	if change.Action == contracts.SiteDeleted {
		s.Transactions.AfterCommit(ctx, func(context.Context) { s.forget(change.TargetID) })
	}
	siteID := change.By.SiteID
	if len(change.Outdates) == 0 || siteID == "" {
		return nil
	}
	notice := contracts.Notice{Tags: Widen(change.Outdates, siteID)}
	if changed, ok := event.(contracts.EntryChanged); ok {
		notice.CollectionID, notice.Collection, notice.Action = changed.Schema.ID, changed.Collection, changed.Action
		notice.EntryID, notice.Slug = changed.Entry.ID, string(changed.Entry.Slug)
	}
	return s.Transactions.InSite(ctx, siteID, func(ctx context.Context) (err error) {
		if notice.Number, err = s.Log.Append(ctx, siteID, notice); err != nil {
			return err
		}
		s.Transactions.AfterCommit(ctx, func(context.Context) { s.apply(siteID, notice) })
		if notice.Number%pruneEvery != 0 {
			return nil
		}
		return s.Log.Prune(ctx, siteID, notice.Number-noticesKept)
	})
}

// Widen adds the tag of each one's whole kind, for the replies that range over a kind or show too much of it to list.
func Widen(tags []string, siteID string) []string {
	if len(tags) > maxTags {
		return everything(siteID)
	}
	return contracts.Distinct(slices.Concat(tags, contracts.Map(tags, func(tag string) string { return contracts.WholeKind(tag, siteID) })))
}

func everything(siteID string) []string { return []string{contracts.SiteTag.Of(siteID)} }
