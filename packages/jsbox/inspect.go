package jsbox

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
)

const loadTimeout = 5 * time.Second

var stackFrame = regexp.MustCompile(`(?m)^\s*at (?:.* \()?/([^\n]+?):(\d+)`)

// LoadError is a fault of the code that was to be evaluated, rather than of the pool.
type LoadError struct {
	Message string
	// File and Line are where, if the engine said.
	File string
	Line int
}

func (e *LoadError) Error() string { return e.Message }

// Exports evaluates a plugin in a child of its own, with no ctx, and returns {hooks, routes}:
// two lists of the options of each, with its name.
func (p *Pool) Exports(ctx context.Context, code Code) (json.RawMessage, error) {
	return p.inspect(ctx, code, "exports")
}

// Descriptor is Exports for a package's main module. It returns the object with an id that this exports, or that a function of it makes.
func (p *Pool) Descriptor(ctx context.Context, code Code) (json.RawMessage, error) {
	return p.inspect(ctx, code, "descriptor")
}

func (p *Pool) inspect(ctx context.Context, code Code, what string) (json.RawMessage, error) {
	c, err := p.acquire(ctx, tenant{plugin: rand.Text()}, "", maxOverlap, func(context.Context) (Code, error) { return code, nil })
	if errors.Is(err, errTooLarge) {
		return nil, &LoadError{Message: "it is too large"}
	} else if err != nil {
		return nil, err
	}
	defer p.release(c)
	defer c.kill(errStopped)
	limited, cancel := context.WithTimeout(ctx, loadTimeout)
	defer cancel()
	// Any ask would panic on this Context, and so fail.
	result, err := c.call(&plugin.Context{Context: limited, Log: slog.New(slog.DiscardHandler)}, task{Type: what})
	switch t, wasThrown := errors.AsType[*thrown](err); {
	case err == nil || ctx.Err() != nil || errors.Is(err, errClosed):
		return result, err
	case limited.Err() != nil:
		return nil, &LoadError{Message: fmt.Sprintf("%v after %s", pluginhost.ErrTimeout, loadTimeout)}
	case !wasThrown:
		return nil, &LoadError{Message: err.Error()}
	default:
		failure := &LoadError{Message: strings.TrimPrefix(clip(t.Message), "LoadError: ")}
		if place := stackFrame.FindStringSubmatch(clip(t.Stack)); place != nil {
			failure.File = place[1]
			failure.Line, _ = strconv.Atoi(place[2]) // it is digits
		}
		return nil, failure
	}
}
