package contracts

import "time"

// Served is a request that has been answered, for metrics and traces. It holds nothing that a client chose freely.
type Served struct {
	ID, SiteID string
	// Route is the pattern, and empty when none matched.
	Method, Route string
	Status        int
	// Code is a failure's.
	Code string
	// Cache is hit, miss or bypass in delivery.
	Cache string
	Took  time.Duration
}
