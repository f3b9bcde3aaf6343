package changes

import (
	"context"
	"errors"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxWatchers       = 10_000
	maxWatchersOfSite = 1000
)

// ErrEnded tells a watcher that this process is stopping, or that the site has closed.
var ErrEnded = errors.New("the stream has ended")

// Watcher reads one site's notices in order. Close it when done.
type Watcher struct {
	service  *Service
	site     contracts.SiteRef
	progress *progress
	// Number is that of the last notice that it has passed.
	Number int64
}

// Watch begins after a notice, or with nil after the latest.
func (s *Service) Watch(ctx context.Context, site contracts.SiteRef, after *int64) (*Watcher, error) {
	// The reader may come from a process that is ahead of this one.
	if err := s.reach(ctx, site.ID, s.numberOf(site.ID)+1); err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	p := s.progressOf(site.ID)
	if s.watchers >= maxWatchers || p.watchers >= maxWatchersOfSite {
		return nil, contracts.Busy.Errorf("Too many streams are open: at most %d for a site, and %d in all.", maxWatchersOfSite, maxWatchers)
	}
	s.watchers++
	p.watchers++
	w := &Watcher{service: s, site: site, progress: p, Number: p.number}
	contracts.Assign(&w.Number, after)
	return w, nil
}

// Close gives up the watcher's place.
func (w *Watcher) Close() {
	w.service.mu.Lock()
	defer w.service.mu.Unlock()
	w.service.watchers--
	if w.progress.watchers--; w.progress.watchers == 0 {
		w.progress.recent = nil
	}
}

// Watchers counts the open streams.
func (s *Service) Watchers() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.watchers
}

// EndWatchers ends every stream, so that the server can stop.
func (s *Service) EndWatchers() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stopped = true
	for _, p := range s.bySite {
		p.wake()
	}
}

// Next returns the notices that the watcher may know of, and a channel that is closed when there may be more.
// A notice comes only after this process has dropped what it names.
func (w *Watcher) Next(ctx context.Context) (notices []contracts.Notice, more <-chan struct{}, err error) {
	s := w.service
	s.mu.Lock()
	head, recent, moved, stopped := w.progress.number, w.progress.recent, w.progress.moved, s.stopped
	s.mu.Unlock()
	site, err := s.Sites.Site(ctx, w.site.ID, "")
	if stopped || site.Suspended || contracts.SiteNotFound.Matches(err) {
		return nil, nil, ErrEnded
	}
	behind := head - w.Number
	if err != nil || behind == 0 {
		return nil, moved, err
	}
	if behind > 0 && behind <= int64(len(recent)) {
		notices = recent[int64(len(recent))-behind:]
	} else if behind > 0 && behind <= noticesKept {
		notices, err = s.Log.After(ctx, site.ID, w.Number, int(behind))
	}
	if w.Number = head; err == nil && (int64(len(notices)) != behind || notices[len(notices)-1].Number != head) {
		return []contracts.Notice{{Number: head, Tags: everything(site.ID)}}, moved, nil
	}
	schema, schemaErr := s.Catalog.Schema(ctx, site)
	open := entries.IDs(entries.Publicly(schema, w.site).All())
	return contracts.Where(notices, func(n contracts.Notice) bool {
		return n.CollectionID == "" || slices.Contains(open, n.CollectionID)
	}), moved, errors.Join(err, schemaErr)
}
