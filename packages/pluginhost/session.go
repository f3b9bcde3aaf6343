package pluginhost

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const (
	// A Go handler cannot be killed, so this also bounds how many can hang.
	maxCalls = 256
	// Routes, which strangers can call, leave room for hooks.
	maxCallsForRoute = 192
	maxResultBytes   = 16 << 20
	maxResponseBytes = 64 << 20
)

// How a call can end without an answer.
var (
	ErrTimeout  = errors.New("it ran out of time")
	ErrPanicked = errors.New("it panicked")
	ErrStopped  = errors.New("the plugin has been stopped")
	ErrTooBusy  = errors.New("it has too many calls under way")
)

// Backend is one site, as one plugin may reach it. It checks no capability.
type Backend interface {
	Site() plugin.Site
	Records
	Tasks
	Sealer
	// Open gives the site's content, files, people and mail to a call.
	Open(ctx context.Context) Access
	// Emit queues the hooks of a name.
	Emit(ctx context.Context, hook string, event json.RawMessage) error
	// Hash is keyed for this site and plugin.
	Hash(text string) string
	// SettingsChanged is called in the transaction that changes one, or a cacheable collection.
	SettingsChanged(ctx context.Context) error
	// Reader is who sent the request of ctx.
	Reader(ctx context.Context) plugin.Visitor
}

// Access is the parts of a Context that need a capability.
type Access struct {
	Content    plugin.Content
	Taxonomies plugin.Taxonomies
	Media      plugin.Media
	Users      plugin.Users
	Email      plugin.Email
	AI         plugin.AI
}

// Session is one plugin in one site.
type Session struct {
	plugin.Plugin
	backend Backend
	logger  *slog.Logger
	client  *http.Client
	now     func() time.Time
	origin  string
	given   func(flag string) string

	life    context.Context
	stop    context.CancelFunc
	calls   atomic.Int32
	schemas sync.Map
}

// Options is what a Session needs beside its site.
type Options struct {
	Logger *slog.Logger
	// Client is the guarded one.
	Client *http.Client
	Now    func() time.Time
	// Origin is the server's public one.
	Origin string
	// Flag returns what the operator has given for one of the plugin's, or "".
	Flag func(name string) string
}

// NewSession calls nothing of the plugin's.
func NewSession(p plugin.Plugin, backend Backend, options Options) *Session {
	s := &Session{Plugin: p, backend: backend, logger: options.Logger, client: options.Client, now: options.Now, origin: options.Origin, given: options.Flag}
	s.life, s.stop = context.WithCancel(context.Background())
	return s
}

// Stop ends the calls under way, and refuses later ones.
func (s *Session) Stop() { s.stop() }

// Stopped reports whether Stop has been called.
func (s *Session) Stopped() bool { return s.life.Err() != nil }

// Hook finds the plugin's hook of a name.
func (s *Session) Hook(name string) (plugin.Hook, bool) {
	for _, hook := range s.Hooks {
		if hook.Name == name {
			return hook, true
		}
	}
	return plugin.Hook{}, false
}

// CallHook runs a hook. An answer of false is a veto, and one of true or null is none.
func (s *Session) CallHook(ctx context.Context, hook plugin.Hook, event json.RawMessage) (json.RawMessage, error) {
	result, err := call(ctx, s, maxCalls, cmp.Or(hook.Timeout, plugin.DefaultTimeout), func(ctx *plugin.Context) (json.RawMessage, error) {
		return checkResult(hook.Run(ctx, event))
	})
	switch string(result) {
	case "false":
		return nil, plugin.Refuse("It gave no reason.")
	case "true", "null":
		return nil, err
	default:
		return result, err
	}
}

// call returns by its deadline, whatever run does. A caller who leaves does not end it, or anybody could have a sandbox killed.
func call[T any](parent context.Context, s *Session, most int32, timeout time.Duration, run func(*plugin.Context) (T, error)) (none T, _ error) {
	if s.life.Err() != nil {
		return none, ErrStopped
	}
	if s.calls.Add(1) > most {
		s.calls.Add(-1)
		return none, ErrTooBusy
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(parent), timeout)
	defer cancel()
	defer context.AfterFunc(s.life, cancel)()

	type outcome struct {
		result T
		err    error
	}
	done := make(chan outcome, 1)
	go func() {
		ended := outcome{err: ErrPanicked}
		defer func() {
			if cause := recover(); cause != nil {
				s.logger.Error("a plugin panicked", "panic", cause, "stack", string(debug.Stack()))
				ended.err = fmt.Errorf("%w: %v", ErrPanicked, cause)
			}
			s.calls.Add(-1)
			done <- ended
		}()
		result, err := run(s.Context(ctx))
		ended = outcome{result, touch(err)}
	}()
	select {
	case ended := <-done:
		if ended.err == nil || ctx.Err() == nil {
			return ended.result, ended.err
		}
	case <-ctx.Done():
	}
	if s.life.Err() != nil {
		return none, ErrStopped
	}
	return none, fmt.Errorf("%w after %s", ErrTimeout, timeout)
}

// touch calls an error's methods, which are the plugin's code too, while a panic is still caught. A nil pointer is the usual cause.
func touch(err error) error {
	if refusal, refused := errors.AsType[*plugin.Error](err); refused {
		_ = refusal.Error()
	}
	if err != nil && !errors.Is(err, ErrPanicked) {
		_ = err.Error()
	}
	return err
}

func checkResult(result json.RawMessage, err error) (json.RawMessage, error) {
	switch {
	case err != nil:
		return nil, err
	case len(result) == 0:
		return json.RawMessage("null"), nil
	case len(result) > maxResultBytes || !json.Valid(result):
		return nil, fmt.Errorf("its answer must be JSON of at most %d MB", maxResultBytes>>20)
	default:
		return result, nil
	}
}
