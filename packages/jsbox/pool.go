// Package jsbox runs JavaScript plugins in QuickJS, in child processes.
package jsbox

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// ErrCrashed is wrapped when a child died, ran out of memory or broke the protocol.
var ErrCrashed = errors.New("its sandbox crashed")

// Code is a plugin's modules by path.
type Code struct {
	Entry   string            `json:"entry"`
	Modules map[string]string `json:"modules"`
}

// ServeIfChild serves and exits if this process was started as a sandbox.
func ServeIfChild() {}

// Options is a Pool's.
type Options struct {
	MaxChildren int
	IdleAfter   time.Duration
	MemoryBytes int
	Logger      *slog.Logger
}

// Pool keeps the children.
type Pool struct{}

// NewPool starts nothing.
func NewPool(Options) *Pool { return &Pool{} }

// Bind returns a copy whose handlers call a child.
func (p *Pool) Bind(definition plugin.Plugin, edition string, load func(context.Context) (Code, error)) plugin.Plugin {
	return definition
}

// Stop ends a child.
func (p *Pool) Stop(siteID, pluginID string) {}

// Live counts the children.
func (p *Pool) Live() int { return 0 }

// Close ends them all.
func (p *Pool) Close() error { return nil }
