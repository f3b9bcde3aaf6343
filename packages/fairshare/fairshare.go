// Package fairshare divides a number of places among parties, so that a busy one cannot keep the others out.
package fairshare

import (
	"context"
	"errors"
	"slices"
	"sync"
)

// ErrCrowded is for a party that has too many waiting already.
var ErrCrowded = errors.New("too many are waiting")

// Pool is the places. One that comes free goes to the waiting party that holds fewest. Set its fields before its first use.
type Pool struct {
	Size int
	// KeepRoom lets a party take a place only while it holds fewer than are free. So one alone gets
	// half of them, two get a third each, and a newcomer need not wait for anybody to finish.
	KeepRoom bool
	// MaxWaiting is for each party, and zero for any number.
	MaxWaiting int

	mu      sync.Mutex
	used    int
	parties map[string]*party
	// line has the parties with somebody waiting, the one served longest ago first.
	line []*party
}

type party struct {
	name    string
	held    int
	waiting []chan struct{}
}

// Place is held until Release. Its zero value holds nothing.
type Place struct {
	pool  *Pool
	party *party
}

// Try takes a place if that needs no waiting.
func (p *Pool) Try(name string) (Place, bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	who := p.named(name)
	if p.seat(who) {
		return Place{p, who}, true
	}
	p.tidy(who)
	return Place{}, false
}

// Take waits for a place until ctx ends.
func (p *Pool) Take(ctx context.Context, name string) (Place, error) {
	p.mu.Lock()
	who := p.named(name)
	if p.seat(who) {
		p.mu.Unlock()
		return Place{p, who}, nil
	}
	if p.MaxWaiting > 0 && len(who.waiting) >= p.MaxWaiting {
		p.mu.Unlock()
		return Place{}, ErrCrowded
	}
	seated := make(chan struct{})
	if who.waiting = append(who.waiting, seated); len(who.waiting) == 1 {
		p.line = append(p.line, who)
	}
	p.mu.Unlock()

	select {
	case <-seated:
		return Place{p, who}, nil
	case <-ctx.Done():
		p.giveUp(who, seated)
		return Place{}, ctx.Err()
	}
}

// Release gives the place back. A second call does nothing.
func (place *Place) Release() {
	if p := place.pool; p != nil {
		place.pool = nil
		p.mu.Lock()
		defer p.mu.Unlock()
		p.vacate(place.party)
	}
}

// Load returns how many places are held, and how many are waited for.
func (p *Pool) Load() (held, waiting int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, who := range p.line {
		waiting += len(who.waiting)
	}
	return p.used, waiting
}

func (p *Pool) giveUp(who *party, seated chan struct{}) {
	p.mu.Lock()
	defer p.mu.Unlock()
	at := slices.Index(who.waiting, seated)
	if at < 0 {
		p.vacate(who) // it was seated in the same instant
		return
	}
	if who.waiting = slices.Delete(who.waiting, at, at+1); len(who.waiting) == 0 {
		p.leaveLine(who)
	}
	p.tidy(who)
}

// The methods below need the lock.

func (p *Pool) named(name string) *party {
	if p.parties == nil {
		p.parties = map[string]*party{}
	}
	if p.parties[name] == nil {
		p.parties[name] = &party{name: name}
	}
	return p.parties[name]
}

// seat passes nobody: whoever is in line would have been seated already if they could be.
func (p *Pool) seat(who *party) bool {
	free := p.Size - p.used
	if free <= 0 || p.KeepRoom && who.held >= free {
		return false
	}
	p.used++
	who.held++
	return true
}

func (p *Pool) vacate(who *party) {
	p.used--
	who.held--
	p.tidy(who)
	for len(p.line) > 0 {
		next := slices.MinFunc(p.line, func(a, b *party) int { return a.held - b.held })
		if !p.seat(next) {
			return
		}
		close(next.waiting[0])
		p.leaveLine(next)
		if next.waiting = next.waiting[1:]; len(next.waiting) > 0 {
			p.line = append(p.line, next)
		}
	}
}

func (p *Pool) leaveLine(who *party) {
	p.line = slices.DeleteFunc(p.line, func(other *party) bool { return other == who })
}

func (p *Pool) tidy(who *party) {
	if who.held == 0 && len(who.waiting) == 0 {
		delete(p.parties, who.name)
	}
}
