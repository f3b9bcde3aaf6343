package contracts

import "context"

// Jobs is where a service leaves work for later.
type Jobs interface {
	// Enqueue stores a job in the transaction of ctx. A zero runAt means now.
	// Stored jobs outlive a release, so a kind and its payload's JSON never change meaning.
	Enqueue(ctx context.Context, kind string, payload any, runAt Time) error
}
