package content

import (
	"cmp"
	"context"
	"reflect"
	"strings"
	"sync"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Counting takes as long as there are entries, so a total this large is remembered for a while.
const (
	largeTotal   = 20_000
	totalKeptFor = time.Minute
)

// listing names a list with none but the plainest filters. There are few of those, which bounds what is remembered.
type listing struct {
	collectionID, locale, authorID string
	status                         contracts.Status
	inTrash                        bool
}

func listingOf(c contracts.Collection, filter contracts.EntryFilter) (_ listing, plain bool) {
	name := listing{c.ID, strings.ToLower(filter.Locale), filter.AuthorID, filter.Status, filter.InTrash}
	if filter.Locale, filter.AuthorID, filter.Status, filter.InTrash = "", "", "", false; len(filter.Terms) == 0 {
		filter.Terms = nil
	}
	return name, reflect.ValueOf(filter).IsZero()
}

type largeTotals struct{ byListing sync.Map }

type countedTotal struct {
	total int
	until time.Time
}

func (t *largeTotals) recall(name listing, now time.Time) (total int, fresh bool) {
	known, _ := t.byListing.Load(name)
	counted, found := known.(countedTotal)
	return counted.total, found && now.Before(counted.until)
}

func (t *largeTotals) keep(name listing, total int, now time.Time) {
	if total >= largeTotal {
		t.byListing.Store(name, countedTotal{total, now.Add(totalKeptFor)})
	}
}

// total is that of a page's whole list. The last page's is always exact.
func (s *Service) total(ctx context.Context, c contracts.Collection, query contracts.EntryQuery, page contracts.Page[contracts.Entry]) (int, error) {
	atLeast := query.Offset + len(page.Items) + min(len(page.NextCursor), 1)
	// A count would tell of what plugins withhold.
	if screened, err := s.Screen.Applies(ctx, c); screened || err != nil {
		return atLeast, err
	}
	name, plain := listingOf(c, query.EntryFilter)
	if total, fresh := s.totals.recall(name, s.Now().Std()); plain && fresh && page.NextCursor != "" {
		return max(total, atLeast), nil
	}
	total, err := s.count(ctx, c, query, page)
	if plain && err == nil {
		s.totals.keep(name, total, s.Now().Std())
	}
	return total, err
}

// count does not count again the entries that a numbered page has passed over.
func (s *Service) count(ctx context.Context, c contracts.Collection, query contracts.EntryQuery, page contracts.Page[contracts.Entry]) (int, error) {
	if query.Offset == 0 || page.NextCursor == "" {
		return s.Entries.Count(ctx, c, query)
	}
	rest, invalid := entries.From(c, query, page.NextCursor)
	count, err := s.Entries.Count(ctx, c, rest)
	return query.Offset + len(page.Items) + count, cmp.Or(invalid, err)
}
