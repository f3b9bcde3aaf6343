package contracts

import (
	"context"
	"time"
)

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

// Background runs work that outlasts a request and a job's attempt. Its context ends when the process is to, which waits for it.
type Background func(work func(context.Context))

// Every calls beat at an interval until stop, which waits for a call that is under way.
func Every(interval time.Duration, beat func()) (stop func()) {
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		for ticks := time.Tick(interval); ; beat() {
			select {
			case <-stopping:
				return
			case <-ticks:
			}
		}
	}()
	return func() {
		close(stopping)
		<-stopped
	}
}
