package collaboration

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// hub knows the sockets of this process.
type hub struct {
	mu      sync.Mutex
	byEntry map[entryKey][]*Seat
	// counts is by the id of a site or an account, and under "" of all.
	counts map[string]int
	ended  bool
	open   sync.WaitGroup
	listen sync.Once
}

type entryKey struct{ siteID, entryID string }

func errEnded() error { return contracts.Busy.Errorf("The server is stopping.") }

func (h *hub) add(seat *Seat) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.byEntry == nil {
		h.byEntry, h.counts = map[entryKey][]*Seat{}, map[string]int{}
	}
	p, key := seat.pass, seat.key()
	switch {
	case h.ended:
		return errEnded()
	case len(h.byEntry[key]) >= MaxSocketsOfRoom || h.counts[p.AccountID] >= maxSocketsOfAccount || h.counts[p.SiteID] >= maxSocketsOfSite || h.counts[""] >= maxSockets:
		return contracts.Busy.Errorf("Too many sockets are open: at most %d for an entry, %d for an account, %d for a site and %d in all.",
			MaxSocketsOfRoom, maxSocketsOfAccount, maxSocketsOfSite, maxSockets)
	}
	h.byEntry[key] = append(h.byEntry[key], seat)
	h.count(p, 1)
	return nil
}

func (h *hub) remove(seat *Seat) {
	h.mu.Lock()
	defer h.mu.Unlock()
	key := seat.key()
	if h.byEntry[key] = slices.DeleteFunc(h.byEntry[key], func(other *Seat) bool { return other == seat }); len(h.byEntry[key]) == 0 {
		delete(h.byEntry, key)
	}
	h.count(seat.pass, -1)
}

func (h *hub) count(p pass, by int) {
	h.open.Add(by)
	for _, id := range []string{"", p.SiteID, p.AccountID} {
		if h.counts[id] += by; h.counts[id] == 0 {
			delete(h.counts, id)
		}
	}
}

func (h *hub) deliver(signal contracts.RoomSignal) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, seat := range h.byEntry[entryKey{signal.SiteID, signal.EntryID}] {
		seat.inbox.put(signal)
	}
}

// EndSockets closes every socket and waits for that, since an HTTP server does neither.
func (s *Service) EndSockets() {
	s.hub.mu.Lock()
	s.hub.ended = true
	for _, seats := range s.hub.byEntry {
		for _, seat := range seats {
			seat.end(errEnded())
		}
	}
	s.hub.mu.Unlock()
	s.hub.open.Wait()
}

func (s *Service) signal(ctx context.Context, signal contracts.RoomSignal) error {
	s.AfterCommit(ctx, func(context.Context) { s.hub.deliver(signal) })
	return s.Store.Signal(ctx, signal)
}

// listen passes on the other nodes' signals. One that is missed is made up for at a seat's next beat.
func (s *Service) listen(ctx context.Context) {
	for {
		if err := s.Store.Await(ctx, s.hub.deliver); ctx.Err() == nil {
			s.Logger.Warn("listening for other nodes' rooms failed", "error", err)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(time.Second):
		}
	}
}

// inbox gathers a seat's signals, so that a slow socket holds up nobody and takes no more memory.
type inbox struct {
	mu    sync.Mutex
	news  news
	ready chan struct{}
}

type news struct {
	updated, changed, arrived bool
	peers                     map[string]contracts.Presence
}

func (in *inbox) put(signal contracts.RoomSignal) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if peer := signal.Presence; peer != nil {
		if in.news.peers == nil {
			in.news.peers = map[string]contracts.Presence{}
		}
		in.news.peers[peer.ID], in.news.arrived = *peer, in.news.arrived || peer.Arrived
	} else {
		in.news.updated, in.news.changed = true, in.news.changed || signal.Changed
	}
	select {
	case in.ready <- struct{}{}:
	default:
	}
}

func (in *inbox) take() (taken news) {
	in.mu.Lock()
	defer in.mu.Unlock()
	taken, in.news = in.news, news{}
	return taken
}
