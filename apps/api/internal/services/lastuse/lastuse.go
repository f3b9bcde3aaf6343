// Package lastuse remembers when things were last used, so that a read never waits for a write.
package lastuse

import (
	"errors"
	"sync"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Use is the latest use of one thing.
type Use struct {
	SiteID, ID string
	At         contracts.Time
}

// Tracker holds the uses that are not stored yet. Its zero value is ready.
type Tracker struct {
	byID sync.Map
}

// Note records a use.
func (t *Tracker) Note(use Use) { t.byID.Store(use.ID, use) }

// Latest returns the time of a use that is not stored yet, or else stored.
func (t *Tracker) Latest(id string, stored contracts.Time) contracts.Time {
	if use, ok := t.byID.Load(id); ok {
		return use.(Use).At
	}
	return stored
}

// Flush hands each use to store, and keeps those that it fails on.
func (t *Tracker) Flush(store func(Use) error) (err error) {
	for id, use := range t.byID.Range {
		if failure := store(use.(Use)); failure != nil && !contracts.SiteNotFound.Matches(failure) {
			err = errors.Join(err, failure)
			continue
		}
		t.byID.CompareAndDelete(id, use)
	}
	return err
}
