// Package eventbus delivers typed events to subscribers, either inside the
// transaction that emits them or once it has committed.
package eventbus

import "context"

// AfterCommitFunc arranges for fn to run if the transaction in ctx commits.
type AfterCommitFunc func(ctx context.Context, fn func(context.Context))

// Bus carries events of type E, usually an interface. Subscribe before the first Emit.
type Bus[E any] struct {
	afterCommit AfterCommitFunc
	during      []func(context.Context, E) error
	after       []func(context.Context, E)
}

// New returns a bus with no subscribers.
func New[E any](afterCommit AfterCommitFunc) *Bus[E] {
	return &Bus[E]{afterCommit: afterCommit}
}

// InTransaction calls fn for every event that is a T, before Emit returns.
// An error fails the Emit, and with it the emitter's transaction.
func InTransaction[T, E any](bus *Bus[E], fn func(context.Context, T) error) {
	bus.during = append(bus.during, func(ctx context.Context, event E) error {
		if typed, ok := any(event).(T); ok {
			return fn(ctx, typed)
		}
		return nil
	})
}

// AfterCommit calls fn for every event that is a T, once its transaction has committed.
func AfterCommit[T, E any](bus *Bus[E], fn func(context.Context, T)) {
	bus.after = append(bus.after, func(ctx context.Context, event E) {
		if typed, ok := any(event).(T); ok {
			fn(ctx, typed)
		}
	})
}

// Emit hands event to the subscribers, in the order they subscribed.
func (b *Bus[E]) Emit(ctx context.Context, event E) error {
	for _, subscriber := range b.during {
		if err := subscriber(ctx, event); err != nil {
			return err
		}
	}
	if len(b.after) > 0 {
		b.afterCommit(ctx, func(ctx context.Context) {
			for _, subscriber := range b.after {
				subscriber(ctx, event)
			}
		})
	}
	return nil
}
