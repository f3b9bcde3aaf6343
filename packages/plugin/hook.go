package plugin

import (
	"encoding/json"
	"fmt"
	"time"
)

// A hook's options, unless it has its own, and the longest that it or a route may take.
const (
	DefaultPriority = 100
	DefaultTimeout  = 5 * time.Second
	MaxTimeout      = 30 * time.Second
)

// Hook is a plugin's handler for one kind of event. Make one with the Handle of a Point or a Signal.
type Hook struct {
	Name string `json:"name"`
	// Priority orders the plugins that handle an event, the lowest first.
	Priority int           `json:"priority"`
	Timeout  time.Duration `json:"timeout"`
	// After is the ids of plugins that go first whatever their priority, if the site has them.
	After   []string    `json:"after,omitempty"`
	OnError ErrorPolicy `json:"onError,omitempty"`
	// Run takes and gives JSON, so that a handler that outlives its timeout shares nothing with the server.
	Run func(ctx *Context, event json.RawMessage) (json.RawMessage, error) `json:"-"`
}

// ErrorPolicy is what follows when a hook fails, panics or runs out of time. An *Error is no failure, but an answer.
// Without a policy a hook has Continue, except FilterDelivery and DeliverEmail, which have Abort.
type ErrorPolicy string

// The policies.
const (
	// Continue goes on as if the plugin were not there.
	Continue ErrorPolicy = "continue"
	// Abort refuses what was about to happen. After the fact, it skips the plugins that come later.
	Abort ErrorPolicy = "abort"
)

// WithPriority returns the hook with another priority.
func (h Hook) WithPriority(priority int) Hook {
	h.Priority = priority
	return h
}

// WithTimeout returns the hook with another timeout.
func (h Hook) WithTimeout(timeout time.Duration) Hook {
	h.Timeout = timeout
	return h
}

// WithErrorPolicy returns the hook with another policy.
func (h Hook) WithErrorPolicy(policy ErrorPolicy) Hook {
	h.OnError = policy
	return h
}

// Point is a kind of event E whose handlers answer an R. A nil R changes nothing.
type Point[E, R any] struct{ Name string }

// Handle makes a hook.
func (p Point[E, R]) Handle(handler func(*Context, E) (R, error)) Hook {
	return Hook{Name: p.Name, Priority: DefaultPriority, Timeout: DefaultTimeout, Run: func(ctx *Context, encoded json.RawMessage) (json.RawMessage, error) {
		var event E
		if err := json.Unmarshal(encoded, &event); err != nil {
			return nil, fmt.Errorf("read the event of %s: %w", p.Name, err)
		}
		result, err := handler(ctx, event)
		if err != nil {
			return nil, err
		}
		return Encode(result)
	}}
}

// Signal is a kind of event E whose handlers answer nothing.
type Signal[E any] struct{ Name string }

// Handle makes a hook.
func (s Signal[E]) Handle(handler func(*Context, E) error) Hook {
	return Point[E, any](s).Handle(func(ctx *Context, event E) (any, error) { return nil, handler(ctx, event) })
}

// EventOf is the signal for what another plugin passes to Events.Emit under a name.
func EventOf[E any](pluginID, name string) Signal[E] {
	return Signal[E]{"event:" + pluginID + ":" + name}
}
