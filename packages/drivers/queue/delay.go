package queue

import (
	"context"
	"time"
)

// Delayer is what a Queue may also be, for metrics and pilcrow doctor.
type Delayer interface {
	// Delay returns how long the oldest job that is due has waited to start, and zero if none is.
	Delay(ctx context.Context) (time.Duration, error)
}
