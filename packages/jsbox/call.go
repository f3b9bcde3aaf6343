package jsbox

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// call is one under way in a child.
type call struct {
	child *child
	id    int
	ctx   *plugin.Context
	inbox chan message
	// asks and logs are counted as they arrive.
	asks, logs int
	inFlight   atomic.Int32
	// failures is the errors of its asks, and aborts what ends each of its fetches, by ask.
	failures, aborts sync.Map
}

// task is the data of a call, as guest/main.js reads it.
type task struct {
	// Type is hook, route, exports or descriptor.
	Type    string `json:"type"`
	Name    string `json:"name,omitempty"`
	Payload any    `json:"payload,omitempty"`
	Grant   *grant `json:"grant,omitempty"`
}

// call returns once the child is done with a task, or dead.
func (c *child) call(ctx *plugin.Context, t task) (json.RawMessage, error) {
	k := &call{child: c, ctx: ctx, inbox: make(chan message, 3*maxInFlight+maxLogs+1)}
	k.id = int(c.lastCall.Add(1))
	framed, err := frame(message{Kind: kindCall, Call: k.id}, t)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	c.mu.Lock()
	c.calls[k.id] = k
	c.mu.Unlock()
	defer context.AfterFunc(ctx, c.killIfOverdue)()
	c.write(framed)
	for {
		select {
		case m := <-k.inbox:
			if m.Kind == kindDone {
				c.held.Add(-int64(len(m.Data)))
				return k.outcome(m)
			}
			k.serve(m)
		case <-c.life.Done():
			// If it was done in time, its result is in the inbox.
			if !k.isDone() {
				return nil, cmp.Or(ctx.Err(), context.Cause(c.life))
			}
		}
	}
}

func (k *call) isDone() bool {
	k.child.mu.Lock()
	defer k.child.mu.Unlock()
	return k.child.calls[k.id] == nil
}

// count holds a child to the limits that it should have kept by itself.
func (k *call) count(m message) error {
	switch m.Kind {
	case kindAsk:
		if k.asks++; k.asks > maxAsks || k.inFlight.Add(1) > maxInFlight {
			return errors.New("too many uses of ctx")
		}
	case kindLog:
		if k.logs++; k.logs > maxLogs {
			return errors.New("too many lines of log")
		}
	case kindDone:
		if k.inFlight.Load() > 0 {
			return errors.New("done before its answers came")
		}
	case kindAbort:
	default:
		return errors.New("an unknown kind of message")
	}
	return nil
}

// serve does a call's asks in their order, so that writes that nobody awaits still land in it. Only fetches overlap.
func (k *call) serve(m message) {
	switch {
	case m.Kind == kindAsk && m.Name == "http.fetch":
		ctx, cancel := context.WithCancel(k.ctx)
		k.aborts.Store(m.Ask, cancel)
		go func() {
			defer cancel()
			defer k.aborts.Delete(m.Ask)
			budget := &heldBytes{child: k.child}
			defer budget.release()
			k.answer(m, func(a arguments) (any, error) { return fetch(ctx, k.ctx.HTTP, a, budget) })
		}()
		return
	case m.Kind == kindAsk:
		k.answer(m, func(a arguments) (any, error) { return perform(k.ctx, m.Name, a) })
		return
	case m.Kind == kindLog:
		k.log(m)
	default:
		if cancel, under := k.aborts.Load(m.Ask); under {
			cancel.(context.CancelFunc)()
		}
	}
	k.child.held.Add(-int64(len(m.Data)))
}

func (k *call) answer(m message, do func(arguments) (any, error)) {
	reply := message{Kind: kindAnswer, Call: k.id, Ask: m.Ask}
	result, err := attempt(m.Data, do)
	var framed []byte
	if err == nil {
		framed, err = frame(reply, result)
	}
	if err != nil {
		reply.Thrown = &thrown{Message: k.fail(m, err)}
		framed, _ = frame(reply, nil) // it is a short text
	}
	k.child.held.Add(-int64(len(m.Data)))
	k.inFlight.Add(-1)
	k.child.write(framed)
}

// fail keeps the failure of an ask, and returns what the plugin may know of it.
func (k *call) fail(m message, err error) string {
	if refusal, is := errors.AsType[*plugin.Error](err); is {
		// Should it escape, it is a failure of this plugin, and no veto.
		err = fmt.Errorf("%w: %s", plugin.ErrInvalid, refusal.Message)
	}
	k.failures.Store(m.Ask, err)
	if m.Name == "http.fetch" || errors.Is(err, plugin.ErrUndeclared) || errors.Is(err, plugin.ErrInvalid) || errors.Is(err, plugin.ErrConflict) {
		return clip(err.Error())
	}
	if k.ctx.Err() == nil {
		k.ctx.Log.Error("a use of ctx failed", "method", clip(m.Name), "error", err)
	}
	return clip(m.Name) + " failed in the server, whose log has the cause"
}

func (k *call) log(m message) {
	var level slog.Level
	var line struct{ Text, Detail string }
	if level.UnmarshalText([]byte(m.Name)) != nil || json.Unmarshal(m.Data, &line) != nil {
		return
	}
	if level = min(level, slog.LevelError); line.Detail == "" {
		k.ctx.Log.Log(k.ctx, level, clip(line.Text))
	} else {
		k.ctx.Log.Log(k.ctx, level, clip(line.Text), "detail", clip(line.Detail))
	}
}

func (k *call) outcome(m message) (json.RawMessage, error) {
	switch {
	case m.Thrown == nil:
		return m.Data, nil
	case m.Thrown.Kind == thrownMemory:
		return nil, fmt.Errorf("%w: it ran out of memory", ErrCrashed)
	}
	if cause, failed := k.failures.Load(m.Thrown.Ask); failed {
		m.Thrown.cause = cause.(error)
	}
	return nil, m.Thrown
}
