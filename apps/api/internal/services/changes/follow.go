package changes

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	batchSize   = 500
	recentKept  = 64
	pollTimeout = 5 * time.Second
)

// progress is how far this process has followed one site's log.
type progress struct {
	number int64
	// recent ends at number. It is kept while there are watchers, so that they need no query each.
	recent   []contracts.Notice
	watchers int
	// moved is closed, and replaced, when there is news for them.
	moved chan struct{}
}

func (p *progress) wake() {
	close(p.moved)
	p.moved = make(chan struct{})
}

// progressOf needs the lock.
func (s *Service) progressOf(siteID string) *progress {
	if s.bySite == nil {
		s.bySite = map[string]*progress{}
	}
	if s.bySite[siteID] == nil {
		s.bySite[siteID] = &progress{moved: make(chan struct{})}
	}
	return s.bySite[siteID]
}

// Track has a site followed from now on. Without it, one that came and went between two polls would never be dropped.
func (s *Service) Track(siteID string) { s.numberOf(siteID) }

func (s *Service) numberOf(siteID string) int64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.progressOf(siteID).number
}

// apply drops what some notices name, all in one instant, so that the cache never holds half of a release.
// One that comes out of turn is applied again when its turn comes.
func (s *Service) apply(siteID string, notices ...contracts.Notice) {
	s.mu.Lock()
	defer s.mu.Unlock()
	p := s.progressOf(siteID)
	var tags []string
	for _, notice := range notices {
		if notice.Number > p.number {
			tags = append(tags, notice.Tags...)
		}
	}
	if len(tags) > 0 {
		s.drop(siteID, tags)
	}
	for _, notice := range notices {
		if notice.Number != p.number+1 {
			continue
		}
		if p.number++; p.watchers > 0 {
			p.recent = append(p.recent[max(0, len(p.recent)-recentKept):], notice)
			p.wake()
		}
	}
}

func (s *Service) drop(siteID string, tags []string) {
	if slices.Contains(tags, contracts.SiteTag.Of(siteID)) {
		tags = append(slices.Clip(tags), contracts.HostsTag)
		s.OnWholeSite(siteID)
	}
	s.Ledger.Drop(tags...)
}

// jump goes straight to a number, and so must drop the whole site.
func (s *Service) jump(siteID string, number int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	p := s.progressOf(siteID)
	s.drop(siteID, everything(siteID))
	p.number, p.recent = number, nil
	p.wake()
}

// forget is for a site that is gone.
func (s *Service) forget(siteID string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.drop(siteID, everything(siteID))
	p := s.progressOf(siteID)
	if p.wake(); p.watchers == 0 {
		delete(s.bySite, siteID)
	}
}

// Begin takes the log as it stands for a start. Call it before anything is served, and then Follow.
func (s *Service) Begin(ctx context.Context) error {
	heads, err := s.Log.Heads(ctx)
	for siteID, head := range heads {
		s.jump(siteID, head)
	}
	s.caughtUp.Store(new(time.Now()))
	return err
}

// Age is how long ago this process last knew of every change. Begin must have been called.
func (s *Service) Age() time.Duration { return time.Since(*s.caughtUp.Load()) }

// Follow applies other processes' changes until ctx ends.
func (s *Service) Follow(ctx context.Context) {
	var listening sync.WaitGroup
	defer listening.Wait()
	listening.Go(func() { s.listen(ctx) })
	for ticks, failing := time.Tick(s.PollEvery), false; ; {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
		}
		err := s.CatchUp(ctx)
		if err != nil && ctx.Err() == nil {
			// Others may be writing, and nothing in memory can be vouched for.
			if s.Ledger.DropAll(); !failing {
				s.Logger.Warn("cannot follow the change log; nothing stays cached until it answers", "error", err)
			}
		}
		failing = err != nil
	}
}

// listen only makes following quicker: polling finds whatever it misses.
func (s *Service) listen(ctx context.Context) {
	for {
		err := s.Log.Await(ctx, func(siteID string, number int64) { _ = s.reach(ctx, siteID, number) })
		select {
		case <-ctx.Done():
			return
		case <-time.After(time.Second):
			s.Logger.Debug("listening for changes again", "error", err)
		}
	}
}

// CatchUp applies every change that has committed.
func (s *Service) CatchUp(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, pollTimeout)
	defer cancel()
	before := map[string]int64{}
	s.mu.Lock()
	for siteID, p := range s.bySite {
		before[siteID] = p.number
	}
	s.mu.Unlock()
	heads, err := s.Log.Heads(ctx)
	if err != nil {
		return err
	}
	for siteID, number := range before {
		if head, exists := heads[siteID]; !exists {
			s.forget(siteID)
		} else if head < number {
			s.jump(siteID, head) // the database was restored from a backup
		}
	}
	for siteID, head := range heads {
		if err := s.reach(ctx, siteID, head); err != nil {
			return err
		}
	}
	s.caughtUp.Store(new(time.Now()))
	return nil
}

// reach applies a site's notices, up to head at least.
func (s *Service) reach(ctx context.Context, siteID string, head int64) error {
	number := s.numberOf(siteID)
	if head-number > batchSize {
		s.jump(siteID, head)
	} else if head > number {
		notices, err := s.Log.After(ctx, siteID, number, batchSize)
		s.apply(siteID, notices...)
		return err
	}
	return nil
}
