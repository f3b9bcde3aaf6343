// Package readiness says whether a load balancer should send requests to this process.
package readiness

import (
	"sync/atomic"
	"time"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// staleAfter is several polls of the change log, so that one slow answer takes no node out.
const staleAfter = 5 * time.Second

// Follower reads the change log, and so learns several times a second whether the database answers.
type Follower interface {
	Age() time.Duration
}

// Service makes no query of its own, so that anybody may ask it at any rate.
type Service struct {
	Changes  Follower
	draining atomic.Bool
}

// Drain makes the process unready for good.
func (s *Service) Drain() { s.draining.Store(true) }

// Check refuses unless the process is ready. Storage, mail and Redis are left out: they fail for all nodes at once, and most requests need none.
func (s *Service) Check() error {
	switch {
	case s.draining.Load():
		return contracts.Unavailable.Errorf("This node is shutting down.")
	case s.Changes.Age() > staleAfter:
		return contracts.Unavailable.Errorf("This node cannot reach its database.")
	default:
		return nil
	}
}
