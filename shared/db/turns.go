package db

import (
	"context"
	"sync"
)

// turns is a lock per key, first come first served, that a waiter can give up on.
type turns struct {
	byKey sync.Map
}

func (t *turns) take(ctx context.Context, key string) (release func(), err error) {
	if release, taken := t.takeUnless(ctx.Done(), key); taken {
		return release, nil
	}
	return nil, ctx.Err()
}

func (t *turns) takeUnless(givenUp <-chan struct{}, key string) (release func(), taken bool) {
	stored, _ := t.byKey.LoadOrStore(key, make(chan struct{}, 1))
	turn := stored.(chan struct{})
	select {
	case turn <- struct{}{}:
		return func() { <-turn }, true
	case <-givenUp:
		return nil, false
	}
}
