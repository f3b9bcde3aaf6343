// Package tagcache is a cache whose values are dropped by what they show.
//
// A value is kept with its tags and with a Stamp taken before it was read. It is good until one of
// those tags is dropped after that stamp, so a read that raced a change cannot outlive it.
package tagcache

import (
	"sync"
	"sync/atomic"
)

// generationSize bounds a Ledger, which remembers two generations of tags.
const generationSize = 20_000

// Stamp is a moment in a Ledger's history.
type Stamp uint64

// Ledger remembers when tags were dropped, for any number of caches. Its zero value is ready.
type Ledger struct {
	now atomic.Uint64

	mu            sync.RWMutex
	recent, older map[string]Stamp
	// Drops up to horizon are forgotten, and those in older end at olderEnd.
	horizon, olderEnd Stamp
}

// Now is the stamp for a read that is about to begin.
func (l *Ledger) Now() Stamp { return Stamp(l.now.Load()) }

// Drop ends every value that has one of some tags, those still being read included.
func (l *Ledger) Drop(tags ...string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.recent == nil || len(l.recent) >= generationSize {
		l.recent, l.older = map[string]Stamp{}, l.recent
		l.horizon, l.olderEnd = l.olderEnd, l.Now()
	}
	now := Stamp(l.now.Add(1))
	for _, tag := range tags {
		l.recent[tag] = now
	}
}

// DropAll ends every value.
func (l *Ledger) DropAll() {
	l.mu.Lock()
	defer l.mu.Unlock()
	now := Stamp(l.now.Add(1))
	l.recent, l.older, l.horizon, l.olderEnd = nil, nil, now, now
}

// holds reports whether no tag was dropped after goodAt, and moves that on so that the next check is quick.
func (l *Ledger) holds(goodAt *atomic.Uint64, tags []string) bool {
	since := Stamp(goodAt.Load())
	if since == l.Now() {
		return true
	}
	l.mu.RLock()
	defer l.mu.RUnlock()
	if since < l.horizon {
		return false
	}
	for _, tag := range tags {
		if l.recent[tag] > since || l.older[tag] > since {
			return false
		}
	}
	goodAt.Store(l.now.Load())
	return true
}
