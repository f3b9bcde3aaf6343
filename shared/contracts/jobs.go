package contracts

import "context"

// Job is work for later. Stored jobs outlive a release, so a kind and its payload's JSON never change meaning.
type Job struct {
	Kind    string
	Payload any
	// RunAt is zero for now.
	RunAt Time
	// MaxAttempts is zero for the queue's default.
	MaxAttempts int
}

// Jobs is where a service leaves work for later.
type Jobs interface {
	// Enqueue stores a job in the transaction of ctx.
	Enqueue(ctx context.Context, job Job) error
}
