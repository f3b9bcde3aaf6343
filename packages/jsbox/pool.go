package jsbox

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"
)

var (
	errClosed  = errors.New("the sandboxes have been closed")
	errStopped = errors.New("its sandbox was stopped")
)

// ErrBystander is for a call that was lost with its child through no fault of its own.
var ErrBystander = fmt.Errorf("%w: it was killed, since a call in it ran out of time", ErrCrashed)

// A call stops waiting this long before its deadline, so that it is not taken to have hung.
const waitMargin = 20 * time.Millisecond

// Options is a Pool's.
type Options struct {
	// MaxChildren is how many may live: 32 unless given. One site may keep three quarters of them busy.
	MaxChildren int
	// IdleAfter is how long one lives without a call: 5 minutes unless given.
	IdleAfter time.Duration
	// MemoryBytes is the most that each one's JavaScript may hold: 64 MB unless given.
	MemoryBytes int
	Logger      *slog.Logger
}

// Pool keeps the children. It is safe for concurrent use.
type Pool struct {
	options    Options
	unconfined sync.Once
	processes  sync.WaitGroup

	mu    sync.Mutex
	seats map[*child]*seat
	// changed is closed and replaced whenever a call that waits might go on.
	changed chan struct{}
	closed  bool
}

// tenant is whom a child works for.
type tenant struct{ site, plugin string }

// seat is a child's place in the pool.
type seat struct {
	tenant
	edition string
	calls   int
	// A retired child takes no more calls, and ends with its last.
	retired   bool
	idleSince time.Time
	reaper    *time.Timer
}

// NewPool starts no process, goroutine or timer.
func NewPool(options Options) *Pool {
	options.MaxChildren = cmp.Or(max(options.MaxChildren, 0), 32)
	options.IdleAfter = cmp.Or(max(options.IdleAfter, 0), 5*time.Minute)
	options.MemoryBytes = cmp.Or(max(options.MemoryBytes, 0), 64<<20)
	options.Logger = cmp.Or(options.Logger, slog.New(slog.DiscardHandler))
	return &Pool{options: options, seats: map[*child]*seat{}, changed: make(chan struct{})}
}

// Stop kills a site's child for a plugin, if it has one. A later call starts another.
func (p *Pool) Stop(siteID, pluginID string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for c, s := range p.seats {
		if s.tenant == (tenant{siteID, pluginID}) {
			p.remove(c, errStopped)
		}
	}
}

// Live counts the children.
func (p *Pool) Live() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.sweep()
	return len(p.seats)
}

// Close kills every child and waits for it. Later calls fail.
func (p *Pool) Close() error {
	p.mu.Lock()
	p.closed = true
	for c := range p.seats {
		p.remove(c, errClosed)
	}
	p.mu.Unlock()
	p.processes.Wait()
	return nil
}

// acquire returns a running child with room for a call, which release must follow.
func (p *Pool) acquire(ctx context.Context, who tenant, edition string, overlap int, load func(context.Context) (Code, error)) (*child, error) {
	waiting := ctx
	if deadline, has := ctx.Deadline(); has {
		var cancel context.CancelFunc
		waiting, cancel = context.WithDeadline(ctx, deadline.Add(-min(waitMargin, time.Until(deadline)/2)))
		defer cancel()
	}
	for waiting.Err() == nil {
		p.mu.Lock()
		if p.closed {
			p.mu.Unlock()
			return nil, errClosed
		}
		c, isNew := p.admit(who, edition, overlap)
		changed := p.changed
		p.mu.Unlock()
		switch {
		case isNew:
			return c, p.start(ctx, c, load)
		case c == nil:
			select {
			case <-changed:
			case <-waiting.Done():
			}
		case c.await(ctx) == nil:
			return c, nil
		default: // another call failed to start it, perhaps for a reason of its own
			p.release(c)
		}
	}
	return nil, fmt.Errorf("no sandbox was free in time: %w", waiting.Err())
}

// admit returns nil if the call has to wait.
func (p *Pool) admit(who tenant, edition string, overlap int) (c *child, isNew bool) {
	p.sweep()
	var idlest *child
	busy := 0
	for other, s := range p.seats {
		if s.tenant == who && !s.retired && s.edition == edition && !other.spent.Load() {
			c = other
		} else if s.tenant == who {
			s.retired = true
		}
		switch {
		case s.calls == 0 && s.retired:
			p.remove(other, errStopped)
		case s.calls == 0 && (idlest == nil || s.idleSince.Before(p.seats[idlest].idleSince)):
			idlest = other
		case s.calls > 0 && s.site == who.site:
			busy++
		}
	}
	most := p.options.MaxChildren
	if (c == nil || p.seats[c].calls == 0) && busy >= max(most*3/4, 1) || c != nil && p.seats[c].calls >= overlap {
		return nil, false
	}
	if isNew = c == nil; isNew {
		if len(p.seats) >= most {
			if idlest == nil {
				return nil, false
			}
			p.remove(idlest, errStopped)
		}
		c = newChild()
		p.seats[c] = &seat{tenant: who, edition: edition}
		p.processes.Add(1)
	}
	p.seats[c].calls++
	return c, isNew
}

// start gives up the seat unless it succeeds, even if load panics.
func (p *Pool) start(ctx context.Context, c *child, load func(context.Context) (Code, error)) error {
	started := false
	defer func() {
		if !started {
			c.kill(errStopped)
			p.release(c)
		}
		p.processes.Done()
	}()
	code, err := load(ctx)
	if err != nil {
		return fmt.Errorf("load its code: %w", err)
	}
	if err := c.start(ctx, setup{code, p.options.MemoryBytes}, &p.processes); err != nil {
		return fmt.Errorf("start its sandbox: %w", err)
	}
	if started = true; c.unconfined != "" {
		p.unconfined.Do(func() {
			p.options.Logger.Warn("the kernel does not fully confine JavaScript plugins here", "reason", c.unconfined)
		})
	}
	return nil
}

func (p *Pool) release(c *child) {
	p.mu.Lock()
	defer p.mu.Unlock()
	s := p.seats[c]
	if s == nil {
		return
	}
	s.calls--
	s.retired = s.retired || c.spent.Load()
	switch {
	case s.calls > 0:
	case s.retired || c.life.Err() != nil:
		p.remove(c, errStopped)
	case s.reaper == nil:
		s.idleSince, s.reaper = time.Now(), time.AfterFunc(p.options.IdleAfter, func() { p.reap(c) })
	default:
		s.idleSince = time.Now()
		s.reaper.Reset(p.options.IdleAfter)
	}
	p.announce()
}

func (p *Pool) reap(c *child) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if s := p.seats[c]; s != nil && s.calls == 0 && time.Since(s.idleSince) >= p.options.IdleAfter {
		p.remove(c, errStopped)
	}
}

// sweep frees the seats of the dead, and of those about to be killed, which no new call should go down with.
func (p *Pool) sweep() {
	for c := range p.seats {
		if c.killIfOverdue(); c.life.Err() != nil {
			p.remove(c, errStopped)
		}
	}
}

func (p *Pool) remove(c *child, cause error) {
	if reaper := p.seats[c].reaper; reaper != nil {
		reaper.Stop()
	}
	delete(p.seats, c)
	c.kill(cause)
	p.announce()
}

func (p *Pool) announce() {
	close(p.changed)
	p.changed = make(chan struct{})
}
