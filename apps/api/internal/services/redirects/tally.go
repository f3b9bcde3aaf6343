package redirects

import (
	"cmp"
	"strings"
	"sync"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// maxUnsavedMisses bounds what a scanner can make a process remember of one site between saves.
const maxUnsavedMisses = 200

// tally counts visits in memory, so that resolving a path writes nothing.
type tally struct {
	mu     sync.Mutex
	bySite map[string]*siteTally
}

type siteTally struct {
	// hits holds only Hits and LastHitAt, by id.
	hits   map[string]contracts.Redirect
	misses map[string]contracts.Miss
}

func (t *tally) with(siteID string, use func(*siteTally)) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.bySite == nil {
		t.bySite = map[string]*siteTally{}
	}
	if t.bySite[siteID] == nil {
		t.bySite[siteID] = &siteTally{map[string]contracts.Redirect{}, map[string]contracts.Miss{}}
	}
	use(t.bySite[siteID])
}

func (t *tally) hit(r contracts.Redirect, now contracts.Time) {
	t.with(r.SiteID, func(site *siteTally) {
		site.hits[r.ID] = contracts.Redirect{Hits: site.hits[r.ID].Hits + 1, LastHitAt: now}
	})
}

func (t *tally) counted(r contracts.Redirect) contracts.Redirect {
	t.with(r.SiteID, func(site *siteTally) {
		if unsaved, has := site.hits[r.ID]; has {
			r.Hits, r.LastHitAt = r.Hits+unsaved.Hits, unsaved.LastHitAt
		}
	})
	return r
}

func (t *tally) miss(siteID string, visit Visit, now contracts.Time) {
	clip := func(text string) contracts.NullString {
		return contracts.NullString(strings.ToValidUTF8(text[:min(len(text), 500)], ""))
	}
	t.with(siteID, func(site *siteTally) {
		m, known := site.misses[bare(visit.Path)]
		if !known && len(site.misses) >= maxUnsavedMisses {
			return
		}
		if !known {
			m = contracts.Miss{Owned: contracts.Owned{ID: contracts.NewID(), SiteID: siteID, CreatedAt: now}, Path: bare(visit.Path)}
		}
		site.misses[m.Path] = combine(m, contracts.Miss{Owned: contracts.Owned{UpdatedAt: now}, Hits: 1, Referrer: clip(visit.Referrer), UserAgent: clip(visit.UserAgent)})
	})
}

func combine(m, later contracts.Miss) contracts.Miss {
	m.Hits, m.UpdatedAt, m.Referrer, m.UserAgent = m.Hits+later.Hits, later.UpdatedAt, cmp.Or(later.Referrer, m.Referrer), cmp.Or(later.UserAgent, m.UserAgent)
	return m
}

func (t *tally) take() map[string]*siteTally {
	t.mu.Lock()
	defer t.mu.Unlock()
	taken := t.bySite
	t.bySite = nil
	return taken
}
