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

// FailedJob is a job whose last attempt failed.
type FailedJob struct {
	ID       string     `json:"id"`
	SiteID   NullString `json:"siteId"`
	Kind     string     `json:"kind"`
	Payload  string     `json:"-"`
	Reason   string     `json:"reason,omitempty" doc:"For instance owners."`
	Attempts int        `json:"attempts"`
	FailedAt Time       `json:"failedAt"`
}
