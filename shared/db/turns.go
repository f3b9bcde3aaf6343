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
	stored, _ := t.byKey.LoadOrStore(key, make(chan struct{}, 1))
	turn := stored.(chan struct{})
	select {
	case turn <- struct{}{}:
		return func() { <-turn }, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
