package emailsmtp

import (
	"context"
	"sync"
	"time"
)

const idleLifetime = 30 * time.Second

// pool limits the connections in use, and keeps them for a while after the last message.
type pool struct {
	turns chan struct{}

	mutex  sync.Mutex
	idle   []*connection
	expiry *time.Timer
	closed bool
}

func newPool(size int) *pool {
	return &pool{turns: make(chan struct{}, size)}
}

// take waits for a turn, which give ends. It returns nil when no connection is idle.
func (p *pool) take(ctx context.Context) (*connection, error) {
	select {
	case p.turns <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if len(p.idle) == 0 {
		return nil, nil
	}
	c := p.idle[0]
	p.idle = p.idle[1:]
	return c, nil
}

// give ends a turn, and keeps c unless it is nil.
func (p *pool) give(c *connection) {
	defer func() { <-p.turns }()
	if c == nil {
		return
	}
	p.mutex.Lock()
	p.idle = append(p.idle, c)
	if p.expiry == nil {
		p.expiry = time.AfterFunc(idleLifetime, p.drain)
	}
	p.expiry.Reset(idleLifetime)
	closed := p.closed
	p.mutex.Unlock()
	if closed {
		p.drain()
	}
}

func (p *pool) drain() {
	p.mutex.Lock()
	idle := p.idle
	p.idle = nil
	if p.expiry != nil {
		p.expiry.Stop()
	}
	p.mutex.Unlock()
	var quitting sync.WaitGroup
	for _, c := range idle {
		quitting.Go(c.quit)
	}
	quitting.Wait()
}

func (p *pool) close() {
	p.mutex.Lock()
	p.closed = true
	p.mutex.Unlock()
	p.drain()
}
